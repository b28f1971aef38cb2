import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createServer } from "node:tls";
import { expect, test } from "vitest";
import { writeCertificate } from "../../../feed-adapter/test/certificate.ts";
import { startFixServer } from "../../../feed-adapter/test/upstream/fix-server.ts";
import { startServe, tempDir } from "./harness.ts";
import { feedIsUp, logged } from "./upstream.ts";

test("over TLS a feed logs in only to a server that it can verify, and reconnects", async () => {
  const folder = tempDir();
  const [caFile, keyFile] = Object.values(writeCertificate(folder, "DNS:exchange.test")).map((file) =>
    join(folder, file),
  );
  const create = (accept) => createServer({ cert: readFileSync(caFile), key: readFileSync(keyFile) }, accept);
  const [known, unknown] = [await startFixServer({ create }), await startFixServer({ create })];
  const upstream = {
    trusting: { ...known.settings, timeoutMs: 60_000, tls: { caFile, serverName: "exchange.test" } },
    wary: { ...unknown.settings, timeoutMs: 60_000, tls: true, badges: ["MM03"] },
  };
  const daemon = await startServe({ upstream });
  const engine = await daemon.login("engine");
  await logged(daemon, "self-signed certificate");
  await feedIsUp(daemon);
  known.fill(1, 60);
  known.cut();
  await feedIsUp(daemon, 2);
  known.fill(2, 60);
  expect(await engine.next()).toMatchObject({ counters: { volume: 120 } });
  expect(await daemon.stop()).toBe(0);
  expect([known.of("5", 35), unknown.heard]).toEqual([["5"], []]);
});
