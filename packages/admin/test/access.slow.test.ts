import { connect } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { BASE_CONFIG, hostAndPort, passwordOf, startServe, until } from "../../daemon/test/serve/harness.ts";
import { adminOf, basic } from "./http.ts";

const KILL = { group: "ACME" };

async function signIn(daemon, user) {
  const { body } = await adminOf(daemon).post("/api/session", { user, password: passwordOf(user) });
  return adminOf(daemon, undefined, { headers: { authorization: `Bearer ${body.token}` } });
}

test("a session ends on signing out, or when its login changes, and takes its streams with it", async () => {
  const daemon = await startServe();
  const [ops, mm01, mm02] = await Promise.all(["ops", "mm01", "mm02"].map((user) => signIn(daemon, user)));
  expect(await mm01.read("session")).toMatchObject({ user: "mm01", role: "market-maker", badges: ["MM01"] });
  const streams = await Promise.all([ops.stream(), mm01.stream(), adminOf(daemon, "mm01").stream()]);

  await ops.send("DELETE", "/api/session");
  await daemon.reload({ logins: { ...BASE_CONFIG.logins, mm01: { ...BASE_CONFIG.logins.mm01, password: "new" } } });
  const answers = await Promise.all([ops, mm01, mm02].map((client) => client.get("/api/status")));
  expect(answers.map(({ status }) => status)).toEqual([401, 401, 200]);
  await until(() => streams.every(({ isClosed, end }) => isClosed && end.includes("login has changed")));
});

test("failed logins are throttled by either way in, and no password reaches the log", async () => {
  const daemon = await startServe();
  const stranger = adminOf(daemon);
  let guesses = 0;
  const attempts = [
    () => stranger.get("/api/status", { authorization: basic("ops", `wrong-secret${guesses++}`) }),
    () => stranger.post("/api/session", { user: "ops", password: `wrong-secret${guesses++}` }),
  ];
  for (let attempt = 0; attempt < 5; attempt++) expect((await attempts[attempt % 2]()).status).toBe(401);
  const answers = await Promise.all(Array.from({ length: 24 }, (_, attempt) => attempts[attempt % 2]()));
  expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([401, 429]));
  await stranger.post("/api/session", { user: "misplaced-secret", password: "" });
  expect((await adminOf(daemon, "mm01").get("/api/status")).status).toBe(200);
  await until(() => daemon.logs().some(({ msg, user }) => msg === "login rejected" && user === undefined));
  expect(daemon.stderr).not.toContain("secret");
});

test("an old password that is tried without end shuts nobody out, and guesses shut out no long password", async () => {
  const long = "kq3ZrW8nVd5hTb2mXy7cLp4G";
  const daemon = await startServe({ logins: { ...BASE_CONFIG.logins, ops: { role: "staff", password: long } } });
  const overHttp = async (user, password) => (await adminOf(daemon).post("/api/session", { user, password })).status;
  const overLines = async (user, password) =>
    (await daemon.connect().send({ type: "login", user, password }).next()).type;
  const tryBoth = (user, password) => Promise.all([overHttp(user, password), overLines(user, password)]);
  const flood = (user, passwordAt) => Array.from({ length: 40 }, (_, index) => tryBoth(user, passwordAt(index)));
  const accepted = [200, "login-accepted"];

  expect(await Promise.all(flood("engine", () => "old"))).toEqual(Array(40).fill([401, "login-rejected"]));
  expect(await tryBoth("engine", passwordOf("engine"))).toEqual(accepted);

  const guesses = flood("ops", (index) => `${long}${index}`);
  await Promise.any(guesses.map(async (guess) => expect((await guess)[0]).toBe(429)));
  expect(await tryBoth("ops", long)).toEqual(accepted);
  expect(await tryBoth("mm01", passwordOf("mm01"))).toEqual(accepted);
  await Promise.all(guesses);
});

test("a request from another origin, or under a strange host name, cannot act even with a login", async () => {
  const daemon = await startServe({ admin: { hosts: ["guard.example"] } });
  const ops = adminOf(daemon, "ops");
  const statusWith = async (headers) => (await ops.post("/api/kill", KILL, headers)).status;
  expect(await statusWith({ origin: "http://other.example" })).toBe(403);
  expect(await statusWith({ origin: "http://127.0.0.1:1" })).toBe(403);
  expect(await statusWith({ origin: "null" })).toBe(403);
  expect(await statusWith({ "sec-fetch-site": "same-site" })).toBe(403);
  expect(await statusWith({ "content-type": "text/plain" })).toBe(415);
  expect(await statusWith({ host: "other.example", origin: "http://other.example" })).toBe(421);
  expect((await ops.get("/metrics", { host: "other.example" })).status).toBe(421);
  expect((await ops.read("locks")).total).toBe(0);

  expect(await statusWith({ host: "Guard.Example:80" })).toBe(200);
  expect(await statusWith({ host: "[::1]:7402", origin: "http://[::1]:7402" })).toBe(200);
  const page = await adminOf(daemon).get("/", { "sec-fetch-site": "cross-site" });
  expect(page).toMatchObject({
    status: 200,
    headers: { "content-security-policy": expect.stringContaining("frame-ancestors 'none'") },
  });
});

test("metrics need a login only from elsewhere, and health turns red with the problem", async () => {
  const engine = { ...BASE_CONFIG.logins.engine, required: true, timeoutMs: 30_000 };
  const daemon = await startServe({ logins: { ...BASE_CONFIG.logins, engine } });
  const proxied = async (user) =>
    (await adminOf(daemon, user).get("/metrics", { "x-forwarded-for": "192.0.2.1" })).status;
  expect(await Promise.all([undefined, "mm01", "ops"].map(proxied))).toEqual([401, 403, 200]);

  const anyone = adminOf(daemon);
  const feed = await daemon.login("engine");
  await until(async () => (await anyone.get("/healthz")).status === 200);
  await feed.close();
  await daemon.reload({ logins: { ...BASE_CONFIG.logins, engine: { ...engine, timeoutMs: 200 } } });
  await until(async () => (await anyone.get("/healthz")).status === 503);
  expect((await anyone.get("/healthz")).body).toEqual({
    healthy: false,
    problems: [{ name: "feed:engine", message: "feed engine is lost" }],
  });
  expect((await anyone.get("/metrics")).body).toMatch(/^quoteguard_feeds\{state="lost"\} 1$/m);
});

test("connections beyond the limit are refused, and those that ask nothing are closed", async () => {
  const daemon = await startServe();
  const stream = await adminOf(daemon, "ops").stream();
  const sockets = Array.from({ length: 512 }, () =>
    connect(hostAndPort(daemon.ready.http))
      .on("error", () => {})
      .resume(),
  );
  onTestFinished(() => sockets.forEach((socket) => void socket.destroy()));
  // The one too many gets no byte; the others are told that their time ran out.
  await until(() => sockets.every(({ closed }) => closed));
  expect(sockets.filter(({ bytesRead }) => bytesRead === 0)).toHaveLength(1);
  expect(stream.isClosed).toBe(false);
  expect((await adminOf(daemon).get("/healthz")).status).toBe(200);
});

test("an HTTP port in use is a clear error", async () => {
  const { ready } = await startServe();
  await expect(startServe({ listen: { ...BASE_CONFIG.listen, http: ready.http } })).rejects.toThrow(
    `ended with 2: quoteguard: listen.http: cannot listen on ${ready.http}: the port is in use`,
  );
});
