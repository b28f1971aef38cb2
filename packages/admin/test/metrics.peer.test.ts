import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { CALL, fill, startServe } from "../../daemon/test/serve/harness.ts";
import { adminOf } from "./http.ts";

test("promtool accepts the metrics, idle and busy, and they name nobody", async () => {
  const daemon = await startServe({ participants: { ABCD: { maxOrderQuantity: 1 } } });
  const scrape = async () => {
    const { body, headers } = await adminOf(daemon).get("/metrics");
    expect(headers["content-type"]).toMatch(/^text\/plain; version=0.0.4/);
    const { error, status, stdout, stderr } = spawnSync("promtool", ["check", "metrics"], {
      input: body,
      encoding: "utf8",
    });
    expect({ error, status, stdout, stderr }).toEqual({ status: 0, stdout: "", stderr: "" });
    return body;
  };
  await scrape();

  const order = { type: "order", participant: "ABCD", id: "1", series: CALL, side: "buy", quantity: 2, price: 1 };
  await (await daemon.login("engine")).sync(fill(60), fill(41), fill(1), order);
  await adminOf(daemon, "ops").post("/api/kill", { group: "MM03" });
  const text = await scrape();
  const samples = text.split("\n").filter((line) => line.startsWith("quoteguard_"));
  const values = Object.fromEntries(
    samples.map((line) => line.slice(11).split(" ")).map(([name, value]) => [name, Number(value)]),
  );
  expect(values).toMatchObject({
    healthy: 1,
    journal_healthy: 1,
    executions_total: 3,
    late_executions_total: 1,
    'purges_total{reason="volume"}': 1,
    'purges_total{reason="kill-switch"}': 1,
    'rejected_orders_total{reason="order-quantity"}': 1,
    'ring_depth{ring="shard-0"}': expect.any(Number),
    latency_seconds_count: 3,
  });
  expect(values['latency_seconds{quantile="0.99"}']).toBeGreaterThan(0);
  expect(text).not.toMatch(/MM0|ACME|CLR|ABCD|SPY/);
});
