import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compileExchange, startExchange } from "../../../feed-adapter/test/upstream/quickfix-exchange.ts";
import { startServe, tempDir, until } from "./harness.ts";
import { feedIsUp } from "./upstream.ts";

/**
 * Each report has its own power of two as its quantity, and only the last can trip the limit. So the count in the
 * purge says exactly which were counted, and that none was counted twice. A contract limit has no window to outlast.
 */
test("with QuickFIX as the exchange, each fill counts exactly once", { timeout: 240_000 }, async () => {
  const exchange = await startExchange(compileExchange(tempDir()));
  const config = {
    thresholds: { contractLimit: 100_000 },
    upstream: { drop: { ...exchange.settings, timeoutMs: 30_000 } },
  };
  const report = (quantity, changes) => exchange.report(quantity, quantity, { 151: 10, ...changes });
  const resendRequests = (count) => until(() => exchange.count(/\|35=2\|/) >= count);
  let daemon = await startServe(config);
  const restart = async () => {
    daemon = await startServe(config, { dir: daemon.dir });
    await feedIsUp(daemon);
  };
  await feedIsUp(daemon);
  await report(1);

  // A gap and its resend.
  exchange.lose = (message) => message.includes("|17=2|") && !message.includes("|43=Y|");
  await report(2);
  await report(4);
  await feedIsUp(daemon, 2);

  // A bust, and a correction: a bust and then a second trade. Then a fill again under a new sequence number.
  await report(8, { 20: 1, 19: 1, 150: 2 });
  await report(16, { 20: 1, 19: 2, 150: 2 });
  await report(32, { 19: 2, 150: 2 });
  await report(4, { 97: "Y" });

  // The exchange restarts.
  await exchange.kill();
  await exchange.start();
  await report(64);
  await feedIsUp(daemon, 3);

  // We stop in good order, and a fill comes meanwhile.
  expect(await daemon.stop()).toBe(0);
  await report(128);
  await restart();

  // We are killed with a gap open.
  const asked = exchange.count(/\|35=2\|/);
  exchange.lose = (message) => /\|17=256\||\|43=Y\|/.test(message);
  await report(256);
  await report(512);
  await resendRequests(asked + 1);
  await daemon.stop("SIGKILL");
  exchange.lose = () => false;
  await restart();

  // We are killed just after a fill and lose our position, so that the whole day comes again.
  await report(1024);
  await daemon.stop("SIGKILL");
  rmSync(join(daemon.dataDir, "upstream"), { recursive: true });
  await restart();

  const engine = await daemon.login("engine", { from: 1 });
  await report(131_072);
  const contracts = 1 + 2 + 4 + 64 + 128 + 256 + 512 + 1024 + 131_072;
  expect(await engine.next()).toMatchObject({ type: "purge", badge: "MM01", class: "SPY", contracts });
  expect(exchange.count(/\|35=3\|/)).toBe(0);
});
