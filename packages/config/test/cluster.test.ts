import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { CLI } from "../../daemon/test/serve/harness.ts";
import { parseConfig } from "../src/config.ts";

const parse = (cluster) => parseConfig({ cluster: { servers: ["nats://127.0.0.1:4222"], node: "a", ...cluster } });

test("one address needs no list", () => {
  expect(parse({ servers: "[::1]:4222" }).cluster).toMatchObject({ servers: ["[::1]:4222"], stream: "quoteguard" });
});

test.each([
  [{ servers: [] }, /at least one address/],
  [{ servers: "nats://me:secret@127.0.0.1" }, /^cluster: expected servers\[0\] as nats:\/\/HOST:PORT, with no user/],
  [{ node: "a.b" }, /cluster\.node "a\.b": expected 1 to 64 letters/],
  [{ user: "me" }, /user together with password/],
  [{ purgeAfter: 5 }, /did you mean purgeAfterMs/],
])("%j is refused", (cluster, message) => {
  expect(() => parse(cluster)).toThrow(message);
});

test("only the cluster's thread loads the NATS client", () => {
  const dist = dirname(CLI);
  const loads = (file) => /from "@nats-io/.test(readFileSync(join(dist, file), "utf8"));
  expect(readdirSync(dist).filter((file) => file.endsWith(".js") && loads(file))).toEqual(["cluster.thread.js"]);
});
