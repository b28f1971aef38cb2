import { connect } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { fill, hostAndPort, quote, startServe, until } from "../../daemon/test/serve/harness.ts";
import { adminOf, basic } from "./http.ts";

const many = (count, make) => Promise.all(Array.from({ length: count }, (_, index) => make(index)));

test("each login is served while the others hold every stream, explanation and connection that they may", async () => {
  const daemon = await startServe();
  const [ops, engine] = [adminOf(daemon, "ops"), adminOf(daemon, "engine")];
  const trip = [fill(101, { badge: "MM03" }), { type: "reenter", badge: "MM03", class: "SPY" }];
  // A long journal ahead of the trips makes each explanation take a while.
  await (await daemon.login("engine")).sync(...Array(20_000).fill(quote()), ...Array(21).fill(trip).flat());

  for (const user of ["engine", "mm01", "mm02", "mm03"]) await many(32, () => adminOf(daemon, user).stream());
  expect((await adminOf(daemon, "clr1").stream()).status).toBe(200);
  const stream = await ops.stream();
  expect(stream.status).toBe(200);

  const greedy = many(12, (index) => engine.get(`/api/explain/${2 * index + 1}`));
  const others = many(6, (index) => adminOf(daemon, `mm0${1 + (index >> 1)}`).get(`/api/explain/${2 * index + 25}`));
  expect((await ops.get("/api/explain/41")).status).toBe(200);
  // The trips are those of the last of the three.
  expect((await others).map(({ status }) => status)).toEqual([404, 404, 404, 404, 200, 200]);
  const refusals = (await greedy).filter(({ status }) => status === 429);
  expect(refusals[0].body.message).toMatch(/a login may have 2 at once/);

  const request = `GET /api/session HTTP/1.1\r\nHost: localhost\r\nAuthorization: ${basic("clr2")}\r\n\r\n`;
  const sockets = [];
  onTestFinished(() => sockets.forEach((socket) => void socket.destroy()));
  while (sockets.length < 520) {
    const batch = await many(40, () =>
      connect(hostAndPort(daemon.ready.http))
        .on("error", () => {})
        .resume(),
    );
    for (const socket of batch) socket.write(request);
    sockets.push(...batch);
    await until(() => batch.every(({ bytesRead, closed }) => bytesRead > 0 || closed));
  }
  expect((await ops.post("/api/kill", { group: "ACME" })).status).toBe(200);
  await until(() => stream.notifications.length === 3);
});
