import { readFileSync } from "node:fs";
import { join } from "node:path";
import { connect } from "node:tls";
import { expect, test } from "vitest";
import { adminOf } from "../../../admin/test/http.ts";
import { writeCertificate } from "../../../feed-adapter/test/certificate.ts";
import { fill, hostAndPort, LinesClient, passwordOf, quote, runCli, startServe, tempDir, until } from "./harness.ts";

test("with tls the JSON Lines port speaks only TLS, and knows its peers' addresses and their loss", async () => {
  const dir = tempDir();
  const daemon = await startServe({ tls: writeCertificate(dir) }, { dir });
  const ca = readFileSync(join(dir, "cert.pem"));
  const secure = (user) => new LinesClient(connect({ ...hostAndPort(daemon.ready.lines), ca })).login(user);

  await expect(daemon.login("engine")).rejects.toThrow();
  const [engine, mm01] = await Promise.all([secure("engine"), secure("mm01")]);
  await mm01.sync(quote());
  expect(await engine.sync(...Array(101).fill(fill(1)))).toMatchObject([{ reasons: ["volume"] }]);
  mm01.socket.destroy();
  expect(await engine.next()).toMatchObject({ reasons: ["disconnect"] });
  await until(() => daemon.logs().find(({ msg, peer }) => msg === "logged in" && peer === "127.0.0.1"));

  expect(await daemon.stop()).toBe(0);
  expect(await engine.next()).toMatchObject({ message: expect.stringContaining("stopping") });
});

test("with tls the HTTP port speaks only TLS, and the commands trust the configured certificate", async () => {
  const dir = tempDir();
  const daemon = await startServe({ tls: writeCertificate(dir) }, { dir });
  const certificate = join(dir, "cert.pem");
  await expect(adminOf(daemon, "ops").get("/healthz")).rejects.toThrow();
  expect(await adminOf(daemon, "ops", { ca: readFileSync(certificate) }).read("status")).toMatchObject({
    healthy: true,
  });

  const byFlags = (...flags) =>
    runCli(["status", "--user", "ops", ...flags], { env: { QUOTEGUARD_PASSWORD: passwordOf("ops") } });
  expect(await runCli(["status", "--config", daemon.configPath])).toMatchObject({ code: 0 });
  expect(await byFlags("--address", daemon.ready.http, "--ca", certificate)).toMatchObject({ code: 0 });
  expect(await byFlags("--address", `https://${daemon.ready.http}`)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("--ca"),
  });
});
