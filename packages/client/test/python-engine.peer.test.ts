import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { BASE_CONFIG, CALL, fill, passwordOf, startServe, until } from "../../daemon/test/serve/harness.ts";

const ENGINE = fileURLToPath(new URL("../../../examples/quoting-engine.py", import.meta.url));
const QUOTING = `quoting ${CALL}`;

function startEngine(address) {
  // -I and -S leave it nothing but the standard library.
  const child = spawn("python3", ["-I", "-S", ENGINE, address], {
    env: { ...process.env, MM01_PASSWORD: passwordOf("mm01") },
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  let text = "";
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding("utf8").on("data", (chunk) => {
      text += chunk;
    });
  /** Takes the next lines, which must be these. */
  return async (...expected) => {
    await until(() => text.split("\n").length > expected.length);
    const lines = text.split("\n");
    expect(lines.splice(0, expected.length)).toEqual(expected);
    text = lines.join("\n");
  };
}

test("the Python engine obeys what was in force at its login, each purge, and the daemon's silence", async () => {
  const daemon = await startServe();
  const [ops, feed] = await Promise.all([daemon.login("ops"), daemon.login("engine")]);
  const spy = { badge: "MM01", class: "SPY" };
  await ops.sync({ type: "kill", group: "ACME" });
  const says = startEngine(daemon.ready.lines);
  await says("waiting for staff-reentry");
  await ops.sync({ type: "staff-reenter", group: "ACME" });
  await says(QUOTING);

  await feed.sync(fill(101));
  await says("pulled: volume", QUOTING);
  await ops.sync({ type: "purge", ...spy });
  await says("pulled: request");
  await ops.sync({ type: "reenter", ...spy });
  await says(QUOTING);

  await ops.sync({ type: "purge", ...spy, hold: true });
  await says("pulled: request");
  await daemon.stop("SIGKILL");
  const again = await startServe({ listen: { ...BASE_CONFIG.listen, lines: daemon.ready.lines } }, { dir: daemon.dir });
  await says("waiting for reentry");
  const staff = await again.login("ops");
  await staff.sync({ type: "reenter", ...spy });
  await says(QUOTING);
  // It never sent a quote that the daemon had to reject.
  expect((await (await again.login("ops", { from: 1 })).sync()).filter(({ type }) => type === "reject")).toEqual([]);

  again.child.kill("SIGSTOP");
  await says("pulled: heartbeats-stopped");
});
