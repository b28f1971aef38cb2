import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { createServer } from "node:tls";
import { expect, test } from "vitest";
import { adminOf } from "../../../admin/test/http.ts";
import { writeCertificate } from "../../../feed-adapter/test/certificate.ts";
import { compileExchange, startExchange } from "../../../feed-adapter/test/upstream/quickfix-exchange.ts";
import { listen } from "../../../feed-adapter/test/upstream/support.ts";
import { startFirm, startGateway } from "./firm.ts";
import { BASE_CONFIG, fill, hostAndPort, passwordOf, runCli, startServe, tempDir, until } from "./harness.ts";
import { startHost } from "./sqf-client.ts";
import { feedIsUp, logged } from "./upstream.ts";

test("a firm's daemon pulls its quotes at an exchange's daemon over SQF", { timeout: 180_000 }, async () => {
  const atExchange = { thresholds: { periodMs: 30_000, volume: 1000 }, groups: {} };
  const exchange = await startHost(atExchange);
  const market = await exchange.login("engine");
  const wire = { isDown: false, losesReplies: false };
  const relay = await listen((socket) => {
    if (wire.isDown) return socket.destroy();
    const host = connect(hostAndPort(exchange.ready.sqf)).on("error", () => {});
    socket.on("close", () => host.destroy()).pipe(host);
    host.on("close", () => socket.destroy());
    host.on("data", (bytes) => (wire.losesReplies && bytes.includes("UPr")) || socket.write(bytes));
  });
  const login = { protocol: "sqf", user: "mm01", password: passwordOf("mm01") };
  let firm = await startFirm({
    groups: {},
    upstream: { bx: { ...login, address: exchange.ready.sqf, badges: ["MM01"], timeoutMs: 60_000 } },
    purgePorts: { bx: { ...login, address: relay.address, badges: { MM01: "MM01", OURS: "MM09" }, timeoutMs: 3000 } },
  });
  await feedIsUp(firm);
  const pulled = (name) => market.inbox.filter(({ type, class: each }) => type === "purge" && each === name);

  // A sweep that is within the exchange's limit, and over the firm's.
  market.send(fill(101));
  await until(() => pulled("SPY").length > 0);
  const first = await firm.reaches(1, "acknowledged");
  expect(first.sent <= first.acknowledged).toBe(true);
  const { stdout } = await runCli(["explain", firm.dataDir, "--seq", "1"]);
  expect(stdout).toMatch(/PURGE PORT.*\n +bx +SPY +[\d:.]+ +[\d:.]+ +\d+ +acknowledged/);

  // The exchange's own purge comes after the echo of ours, so its number shows that the echo caused nothing.
  market.send({ type: "purge", badge: "MM01", class: "DIA", hold: true });
  await until(async () => (await firm.admin.get("/api/explain/2")).status === 200);
  expect(await firm.reaches(2, "from-exchange")).toMatchObject({ class: "DIA", attempts: 0 });

  const refused = await firm.purge({ badge: "OURS", class: "QQQ" });
  await firm.red(/bx has refused/);
  const mm01 = { ...BASE_CONFIG.logins.mm01, badges: ["MM01", "MM09"] };
  await exchange.reload({ ...atExchange, logins: { ...BASE_CONFIG.logins, mm01 } });
  expect((await firm.reaches(refused, "acknowledged")).refusal).toBe("status A (bad badge)");
  await until(() => pulled("QQQ").some(({ badge }) => badge === "MM09"));
  await firm.green();

  wire.losesReplies = true;
  const unanswered = await firm.purge({ badge: "OURS", class: "IWM" });
  await firm.red(/bx has not acknowledged/);
  wire.losesReplies = false;
  expect((await firm.reaches(unanswered, "acknowledged")).attempts).toBeGreaterThan(1);

  wire.isDown = true;
  relay.cut();
  await firm.red(/bx is lost/);
  const owed = await firm.purge({ badge: "OURS", class: "GLD" });
  const lifted = await firm.purge({ badge: "OURS", class: "SLV" });
  await firm.reaches(await firm.purge({ badge: "OURS", class: "TLT", hold: false }), "expired");
  await firm.admin.post("/api/event", { type: "reenter", badge: "OURS", class: "SLV" });
  const settled = pulled("SPY").length;
  firm = await firm.restart();
  wire.isDown = false;
  await firm.reaches(owed, "acknowledged");
  await firm.reaches(lifted, "withdrawn");
  await firm.green();
  market.inbox.push(...(await market.sync()));
  expect(pulled("GLD").length).toBeGreaterThan(0);
  expect(["SPY", "DIA", "SLV", "TLT"].map((name) => pulled(name).length)).toEqual([settled, 1, 0, 0]);
  expect(market.inbox.filter(({ type }) => type === "reentry")).toEqual([]);
  expect((await firm.admin.get("/metrics")).body).toContain('quoteguard_purge_port_up{port="bx"} 1');
  expect(await firm.admin.read("sessions")).toMatchObject({ total: 0, listeners: 1 });
});

const FORMS = {
  "cboe-fix": {
    idTag: 7695,
    ofClass: (name) => new RegExp(`\\|35=F\\|.*\\|115=EF01\\|.*55=${name}\\|.*\\|7700=FAN\\|`),
    ofAll: /^(?!.*\|55=).*\|35=F\|/,
    done: (id) => `35=8|20=3|150=M|7695=${id}|7696=4`,
    refusal: (id) => `35=9|39=8|58=not now|102=2|434=1|7695=${id}`,
  },
  fix: {
    idTag: 117,
    ofClass: (name) => new RegExp(`\\|35=Z\\|.*\\|115=EF01\\|.*\\|298=3\\|301=2\\|311=${name}\\|`),
    ofAll: /\|35=Z\|.*\|295=0\|298=4\|/,
    done: (id) => `35=b|117=${id}|297=3`,
    refusal: (id) => `35=b|58=not now|117=${id}|297=5`,
  },
};

test("and at a QuickFIX acceptor, in both forms", { timeout: 240_000 }, async () => {
  const program = compileExchange(tempDir());
  for (const [protocol, form] of Object.entries(FORMS)) {
    const exchange = await startExchange(program);
    let reply = form.done;
    exchange.answer = (message) => reply(message.match(`\\|${form.idTag}=(\\w+)`)[1]);
    const port = { ...exchange.settings, protocol, badges: { MM01: "EF01" }, timeoutMs: 3000 };
    let firm = await startFirm({ purgePorts: { venue: port } });
    const purge = (name) => firm.purge({ badge: "MM01", class: name });

    await adminOf(firm, "engine").post("/api/event", { type: "execution", ...fill(101) });
    await firm.reaches(1, "acknowledged");
    const settled = exchange.count(form.ofClass("SPY"));
    expect(settled).toBeGreaterThan(0);

    reply = form.refusal;
    const refused = await purge("QQQ");
    await firm.red(/venue has refused/);
    reply = form.done;
    expect((await firm.reaches(refused, "acknowledged")).refusal).toContain("not now");

    exchange.lose = (message) => message.includes(`|${form.idTag}=`);
    const unanswered = await purge("IWM");
    await firm.red(/venue has not acknowledged/);
    exchange.lose = () => false;
    exchange.cut();
    await firm.reaches(unanswered, "acknowledged");
    expect(exchange.count(form.ofClass("IWM"))).toBeGreaterThan(1);

    await exchange.kill();
    await firm.red(/venue is lost/);
    const owed = await purge("*");
    firm = await firm.restart();
    await exchange.start();
    await firm.reaches(owed, "acknowledged");
    await firm.green();
    expect(exchange.count(form.ofAll)).toBeGreaterThan(0);
    expect(exchange.count(form.ofClass("SPY"))).toBe(settled);
    expect(await firm.stop()).toBe(0);
  }
});

test("over TLS a port purges only at a venue that it can verify, and reconnects", async () => {
  const folder = tempDir();
  const [caFile, keyFile] = Object.values(writeCertificate(folder)).map((file) => join(folder, file));
  const create = (accept) => createServer({ cert: readFileSync(caFile), key: readFileSync(keyFile) }, accept);
  const [known, unknown] = [await startGateway({ create }), await startGateway({ create })];
  const exchange = await startServe({ tls: { certFile: caFile, keyFile, ports: ["sqf"] } });
  const login = { user: "mm01", password: passwordOf("mm01"), badges: ["MM01"] };
  const firm = await startFirm({
    purgePorts: {
      fix: { ...known.settings, tls: { caFile } },
      sqf: { protocol: "sqf", address: exchange.ready.sqf, ...login, tls: { caFile } },
      wary: { ...unknown.settings, tls: true, timeoutMs: 200 },
    },
  });
  for (const name of ["SPY", "QQQ"]) {
    const seq = await firm.purge({ badge: "MM01", class: name });
    await firm.shows(seq, { fix: "acknowledged", sqf: "acknowledged", wary: "pending" });
    known.cut();
  }
  await logged(firm, "self-signed certificate");
  await firm.red(/wary is lost/);
  expect(unknown.heard).toEqual([]);
  expect(await firm.stop()).toBe(0);
});
