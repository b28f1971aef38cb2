import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createServer } from "node:tls";
import { expect, test } from "vitest";
import { writeCertificate } from "../certificate.ts";
import { tempDir } from "../temp-dir.ts";
import { startSqfHost } from "./sqf-host.ts";
import { startFeed, until } from "./support.ts";

test("over TLS it logs in only to a server that it can verify", async () => {
  const folder = tempDir();
  const [caFile, keyFile] = Object.values(writeCertificate(folder, "DNS:exchange.test")).map((file) =>
    join(folder, file),
  );
  const host = await startSqfHost((accept) =>
    createServer({ cert: readFileSync(caFile), key: readFileSync(keyFile) }, accept),
  );

  const wary = startFeed({ ...host.settings, tls: true }, tempDir());
  await until(() => expect(wary.logs).toEqual([expect.stringContaining("self-signed certificate")]));
  expect(host.logins).toEqual([]);
  const trusting = startFeed({ ...host.settings, tls: { caFile, serverName: "exchange.test" } }, tempDir());
  await until(() => expect(trusting.states).toEqual(["up"]));
});
