import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, describe, expect, test } from "vitest";
import { CLI } from "../../daemon/test/serve/harness.ts";

const EXAMPLES = fileURLToPath(new URL("../../../examples/venue", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "quoteguard-"));
afterAll(() => rmSync(folder, { recursive: true }));

function quoteguard(...args) {
  const { stdout, stderr, status } = spawnSync(process.execPath, [CLI, ...args], { cwd: folder, encoding: "utf8" });
  const of = (type) =>
    stdout.split("\n").flatMap((line) => (line.includes(`"type":"${type}"`) ? [JSON.parse(line)] : []));
  return { stdout, stderr, status, of };
}

const MINIMAL = { thresholds: { periodMs: 1000, volume: 1000 }, venue: { classes: { XYZ: { primary: "PMM" } } } };

function simulate(content, ...flags) {
  const timed = (event, n) => JSON.stringify({ time: Date.UTC(2026, 2, 2, 14, 30) + n, ...event });
  writeFileSync(join(folder, "events"), Array.isArray(content) ? content.map(timed).join("\n") : content);
  writeFileSync(join(folder, "config"), JSON.stringify(MINIMAL));
  return quoteguard("simulate", "events", "--config", "config", ...flags);
}

const series = "XYZ260320C00100000";
const order = (id, side, quantity, price, more) => ({
  type: "order",
  participant: "P",
  id,
  series,
  side,
  quantity,
  price,
  ...more,
});
const offer = (badge, askSize) => ({ type: "quote", badge, series, bidSize: 0, askSize, askPrice: 1 });
const sales = (run) => run.of("trade").map(({ seller, quantity, price }) => `${seller} ${quantity} at ${price}`);

// The expected values are model-labelled from the rule text, except the last case's, which the filing gives.
describe("worked cases", () => {
  const makers = [offer("PMM", 50), offer("MM2", 100), offer("MM3", 50)];

  test("Size Pro-Rata among firms", () => {
    const run = simulate([...[30, 20, 10].map((size) => order(`s${size}`, "sell", size, 1)), order("b", "buy", 10, 1)]);
    expect(sales(run)).toEqual(["s30 5 at 1.00", "s20 4 at 1.00", "s10 1 at 1.00"]);
    expect(run.stdout.split("\n").at(-2)).toBe(
      `{"event":4,"time":"2026-03-02T14:30:00.003000000Z","type":"trade","series":"${series}","price":"1.00",` +
        `"quantity":1,"buyer":"b","seller":"s10","rule":"size-pro-rata"}`,
    );
  });

  test("a Priority Customer, then the Primary Market Maker's entitlement", () => {
    const run = simulate([
      order("c", "sell", 5, 1, { capacity: "priority-customer" }),
      ...makers,
      order("b", "buy", 45, 1),
    ]);
    expect(sales(run)).toEqual(["c 5 at 1.00", "PMM 16 at 1.00", "MM2 16 at 1.00", "MM3 8 at 1.00"]);
  });

  test("an order of 5, and its share of the volume", () => {
    const run = simulate([...makers, order("b", "buy", 5)]);
    expect(sales(run)).toEqual(["PMM 5 at 1.00"]);
    expect(run.stderr).toContain("100.00% of the volume, which is over the review's 40%");
  });

  test("a Block Order, whose auction ends after the last event", () => {
    const response = (id, quantity, price) =>
      order(id, "sell", quantity, price, { type: "response", capacity: "priority-customer" });
    const block = order("blk", "buy", 50, 1.5, { mechanism: "block" });
    const run = simulate([block, response("A", 40, 1.4), response("B", 10, 1.4), response("C", 10, 1.39)]);
    expect(sales(run)).toEqual(["C 10 at 1.40", "A 40 at 1.40"]);
  });

  test.each([
    ["primary", "", "11.00"],
    ["market", "", "11.06"],
    ["midpoint", "", "11.03"],
    ["primary", "-0.05", "10.95"],
    ["primary", "0.02", "11.02"],
  ])("a %s peg with offset %j is priced at %s, from a spreadsheet's CSV", (peg, offset, price) => {
    const run = simulate(
      "Time,Type,Symbol,Bid,Ask,Participant,ID,Side,Qty,Peg,Offset\r\n2026-03-02 09:30:00,Market,acme,11.00,11.06\r\n" +
        `2026-03-02 09:30:01,Order,ACME,,,P,b,B,100,${peg.toUpperCase()},${offset}\r\n`,
    );
    expect(run.of("priced").map((priced) => priced.price)).toEqual([price]);
  });
});

describe("the examples", () => {
  const config = ["--config", join(EXAMPLES, "config.yaml")];
  const sweep = join(EXAMPLES, "sweep.jsonl");

  test.each(readdirSync(EXAMPLES).filter((name) => name.endsWith(".jsonl")))("%s runs, as a table", (name) => {
    const run = quoteguard("simulate", join(EXAMPLES, name), ...config, "--format", "table");
    expect(run.stdout).toMatch(/ trade /);
    expect(run.stdout).not.toMatch(/order-reject/);
    expect([run.status, run.stderr.includes("warning")]).toEqual([0, false]);
  });

  test("the sweep ends with the contracts and delta taken on, with thresholds and without", () => {
    const table = (run) =>
      run.stderr.split("\n").flatMap((line) => (line.startsWith("MM") ? [line.split(/ +/).join(" ")] : []));
    expect(table(quoteguard("simulate", sweep, ...config, "--compare"))).toEqual([
      "MM01 1 150 -150 550 -550",
      "MM02 1 160 -160 440 -440",
      "MM03 1 210 -210 330 -330",
    ]);
    expect(table(quoteguard("simulate", sweep, "--no-thresholds"))[0]).toBe("MM01 0 550 -550");
  });

  test("replaying what --write-events wrote gives the same purges", () => {
    const purges = (run) => run.of("purge").map(({ event, ...purge }) => purge);
    const simulated = purges(quoteguard("simulate", sweep, ...config, "--write-events", "written"));
    expect(simulated).toHaveLength(3);
    expect(purges(quoteguard("replay", "written", ...config, "--shards", "2"))).toEqual(simulated);
  });
});

describe("what cannot be run", () => {
  test("a bad row is named, after the notifications of the rows before it", () => {
    const run = simulate([
      order("s", "sell", 1, 1),
      order("b", "buy", 1, 1),
      order("x", "buy", 1, 1, { capacity: "retail" }),
    ]);
    expect([run.status, sales(run)]).toEqual([2, ["s 1 at 1.00"]]);
    expect(run.stderr).toBe(
      'quoteguard: events:3: capacity "retail": expected priority-customer, professional, firm or market-maker\n',
    );
  });

  test("an internal BBO in the file gives way to the venue's own, with a warning", () => {
    const run = simulate([{ type: "market", series, ask: 2, internalAsk: 1 }, order("b", "buy", 1, 2.5)]);
    expect(run.of("order-accept")).toHaveLength(1);
    expect(run.stderr).toMatch(/warning: events:1: internalBid and internalAsk are not used/);
  });

  test("a file that steps back is refused, or sorted on request", () => {
    const events = [order("b", "buy", 1, 1.1), order("s", "sell", 1, 1, { time: "2026-03-02T14:00:00Z" })];
    expect(simulate(events).stderr).toMatch(/events:2: .*--sort/);
    expect(sales(simulate(events, "--sort"))).toEqual(["s 1 at 1.00"]);
  });

  test("--write-events spares the inputs, and says when it cannot write", () => {
    expect(simulate([offer("A", 1)], "--write-events", "./events").stderr).toMatch(/is an input/);
    expect(readFileSync(join(folder, "events"), "utf8")).toContain('"askPrice":1}');
    expect(simulate([offer("A", 1)], "--write-events", "no/such").stderr).toMatch(/no\/such: cannot be written/);
  });
});
