import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { adminOf, basic } from "../../../admin/test/http.ts";
import { startSqfHost } from "../../../feed-adapter/test/upstream/sqf-host.ts";
import { FILLER_BADGE, untilSnapshot } from "../faults/support.ts";
import { BASE_CONFIG, fill, passwordOf, startServe } from "./harness.ts";
import { loginRequest, SqfClient } from "./sqf-client.ts";
import { feedIsUp } from "./upstream.ts";

const [WRONG, CHANGED, FROM_ENV, UPSTREAM, IN_BAD_FILE] = ["wr0ng-pw", "n3w-pw", "3nv-pw", "secret", "b4d-pw"];

/** As it might be written by mistake: SQF and names ignore letter case, and HTTP's header is Base64. */
const spellings = (user, password) => [
  ...[password, password.toUpperCase()].flatMap((text) => [Buffer.from(text), Buffer.from(text, "utf16le")]),
  Buffer.from(Buffer.from(password).toString("hex")),
  Buffer.from(basic(user, password).slice("Basic ".length)),
];

test("no password reaches dataDir or the log, through logins, failed logins and reloads", async () => {
  const host = await startSqfHost();
  const config = {
    logins: { ...BASE_CONFIG.logins, env: { passwordEnv: "ENV_PASSWORD", role: "staff" } },
    upstream: { ntx: { ...host.settings, password: UPSTREAM, badges: ["MM02"], timeoutMs: 30_000 } },
    badges: FILLER_BADGE,
    journal: { segmentBytes: 4096 },
  };
  const daemon = await startServe(config, { env: { ENV_PASSWORD: FROM_ENV } });
  await feedIsUp(daemon);
  const users = Object.keys(BASE_CONFIG.logins);
  const [engine] = await Promise.all(users.map((user) => daemon.login(user)));
  await daemon.login("env", { password: FROM_ENV });
  await new SqfClient(daemon.ready.sqf).login("mm01");
  await adminOf(daemon, "ops").post("/api/kill", { group: "MM03" });
  await adminOf(daemon).post("/api/session", { user: "ops", password: passwordOf("ops") });

  await expect(daemon.login("mm01", { password: WRONG })).rejects.toThrow("login-rejected");
  await expect(daemon.login(passwordOf("mm01"), { password: "mm01" })).rejects.toThrow("login-rejected");
  await daemon.connect().send(`{"type":"login","user":"mm01","password":"${WRONG}`).closed;
  await new SqfClient(daemon.ready.sqf).send(loginRequest("mm01", { password: WRONG })).closed;
  expect((await adminOf(daemon).get("/api/status", { authorization: basic("ops", WRONG) })).status).toBe(401);

  const withOps = (ops) => ({ ...config, logins: { ...config.logins, ops } });
  expect((await daemon.reload(withOps({ role: "staff", password: [IN_BAD_FILE] }))).msg).toContain("reload failed");
  expect((await daemon.reload(withOps({ role: "staff", password: CHANGED }))).msg).toContain("reloaded");
  await daemon.login("ops", { password: CHANGED });
  await engine.sync(fill(101));
  await untilSnapshot(daemon, engine);
  expect(await daemon.stop()).toBe(0);

  const files = readdirSync(daemon.dataDir, { recursive: true })
    .map((name) => join(daemon.dataDir, name))
    .filter((path) => statSync(path).isFile())
    .map((path) => [path, readFileSync(path)]);
  const places = [...files, ["the log", Buffer.from(daemon.stderr)], ["stdout", Buffer.from(daemon.stdout)]];
  const holding = (texts) => places.filter(([, bytes]) => texts.some((text) => bytes.includes(text))).map(([at]) => at);
  // A user's name is found, so the search does see what these files hold.
  expect(holding(spellings("mm01", "engine")).join()).toMatch(/\.snapshot.*the log/);
  const passwords = [
    ...users.map((user) => [user, passwordOf(user)]),
    ...[WRONG, CHANGED, FROM_ENV, UPSTREAM, IN_BAD_FILE].map((password) => ["ops", password]),
  ];
  for (const [user, password] of passwords) expect(holding(spellings(user, password)), password).toEqual([]);
});
