import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { startServe } from "../../daemon/test/serve/harness.ts";
import { adminOf } from "./http.ts";

const cwd = new URL("../../../examples/prometheus/", import.meta.url);
const namesIn = (text, pattern) => new Set(text.match(pattern));
const [rules, cases] = ["alerts.yaml", "alerts.test.yaml"].map((file) => readFileSync(new URL(file, cwd), "utf8"));

test("promtool finds that each alert fires when it should, and not before", () => {
  const { error, status, stdout, stderr } = spawnSync("promtool", ["test", "rules", "alerts.test.yaml"], {
    cwd,
    encoding: "utf8",
  });
  expect({ error, status }, stdout + stderr).toEqual({ status: 0 });
  expect(namesIn(cases, /Quoteguard\w+/g)).toEqual(namesIn(rules, /Quoteguard\w+/g));
});

test("the alerts name only metrics that a daemon gives, and a problem shows under its kind", async () => {
  const daemon = await startServe();
  await daemon.reload({ thresholds: "none" });
  const { body } = await adminOf(daemon).get("/metrics");
  const given = namesIn(body, /^quoteguard_\w+/gm);
  expect([...namesIn(rules, /quoteguard_\w+/g)].filter((name) => !given.has(name))).toEqual([]);
  expect(body).toContain('quoteguard_problems{kind="reload"} 1');
});
