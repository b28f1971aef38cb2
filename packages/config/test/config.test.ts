import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { loadConfig, parseConfig } from "../src/config.ts";

const folder = mkdtempSync(join(tmpdir(), "quoteguard-"));
afterAll(() => rmSync(folder, { recursive: true }));

function load(content) {
  writeFileSync(join(folder, "c.yaml"), content);
  return loadConfig(join(folder, "c.yaml"));
}

const YAML = "thresholds:\n  periodMs: 1000\n  percentage: 100.50\ngroups:\n  Société: { badges: [MM01] }\n";
const EXPECTED = { thresholds: { periodMs: 1000, percentage: 100.5 }, groups: { Société: { badges: ["MM01"] } } };

test.each([
  ["YAML", YAML],
  ["JSON indented with tabs", JSON.stringify(EXPECTED, null, "\t")],
  ["a mark and CRLF", `\uFEFF${YAML.replaceAll("\n", "\r\n")}`],
  ["CR", YAML.replaceAll("\n", "\r")],
  ["no-break spaces", YAML.replaceAll("  ", "\u00a0\u00a0").replace(": 1000", ":\u00a01000")],
  ["UTF-16", Buffer.from(`\uFEFF${YAML}`, "utf16le")],
  ["UTF-16 big-endian without a mark", Buffer.from(YAML, "utf16le").swap16()],
  ["Windows-1252", Buffer.from(YAML, "latin1")],
])("reads %s", async (_, content) => {
  expect(await load(content)).toEqual(EXPECTED);
});

test("names that look like numbers or flags stay as they were written", async () => {
  const config = await load(
    "badges:\n  0123:\n  123:\nclasses: {TRUE: [TRUE]}\ngroups: {7: {badges: [0123, 1e3], clearingFirm: 007}}",
  );
  expect(config).toEqual({
    badges: { "0123": {}, 123: {} },
    classes: { TRUE: ["TRUE"] },
    groups: { 7: { badges: ["0123", "1e3"], clearingFirm: "007" } },
  });
  expect(parseConfig({ groups: { G: { badges: [1234] } } })).toEqual({ groups: { G: { badges: ["1234"] } } });
});

test("hundreds of badges can share an anchored set", async () => {
  const badges = Array.from({ length: 300 }, (_, i) => `  B${i}: {thresholds: *usual}`).join("\n");
  const config = await load(`thresholds: &usual {contractLimit: 5}\nbadges:\n${badges}\n  constructor: {}`);
  expect(config.badges.B299).toEqual({ thresholds: { contractLimit: 5 } });
  expect(Object.keys(config.badges)).toContain("constructor");
});

test("every limit may be reached", () => {
  const thresholds = { periodMs: 30_000, percentage: 20_000_000, volume: 1e15, delta: 1, vega: 1 };
  const config = { badges: { ["B".repeat(64)]: { thresholds } } };
  expect(parseConfig(config)).toEqual(config);
});

test.each([
  [
    "thresholds:\n  volume: 5\n  periodMs: 30001",
    "3: thresholds.periodMs 30001: expected a whole number from 1 to 30,000",
  ],
  ["thresholds:\n  periodMs: 1\n  volume: 1\n  vgea: 5", "4: thresholds.vgea: unknown key (did you mean vega?)"],
  [
    "thresholds: {periodMs: 1, volume: 1, modelVega: 0.00001}",
    "1: thresholds.modelVega 0.00001: expected a number from 0.0001",
  ],
  [
    "thresholds: {periodMs: 1, volume: 1, netting: gross}",
    '1: thresholds.netting "gross": expected trailing or every-period',
  ],
  [
    "groups: {G: {badges: [A], thresholds: {periodMs: 1}}}",
    "1: groups.G.thresholds: expected at least one of volume, delta",
  ],
  [
    "groups: {G: {badges: [A], thresholds: {periodMs: 1, percentage: 5}}}",
    "1: groups.G.thresholds.percentage 5: expected none",
  ],
  [
    "groups: {G: {badges: [A], classes: {SPY1: {periodMs: 1, volume: 5}}}}",
    "1: groups.G.classes.SPY1: expected a class, but this is a root of class SPY",
  ],
  ["thresholds: {volume: 5}", "1: thresholds.periodMs is missing"],
  ["thresholds: {periodMs: 5, delta: 5}", "1: thresholds: expected percentage or volume"],
  ["thresholds: {periodMs: 5, percentage: 100.001}", "1: thresholds.percentage 100.001: expected a number from 1"],
  ["thresholds: {periodMs: 5, percentage: 0.99}", "1: thresholds.percentage 0.99"],
  ["thresholds: {periodMs: 5, volume: 2.5}", "1: thresholds.volume 2.5"],
  ["thresholds: {periodMs: 5, contractLimit: 5}", "1: thresholds.contractLimit 5: expected it alone"],
  ["thresholds: {periodMs: 5s, volume: 1}", '1: thresholds.periodMs "5s" is text (drop any quotes, commas or unit)'],
  ["thresholds:", "1: thresholds is empty"],
  ["timeZone: Eastern", '1: timeZone "Eastern": expected an IANA time zone'],
  ["dateOrder: us", '1: dateOrder "us": expected one of month-first, day-first'],
  ["badges:\n  a: {}\n  A: {}", '3: badges.A: the same name as "a"'],
  ["badges:\n  a: {}\n  a: {}", "3: the key a stands twice"],
  ["badges:\n  __proto__: {}", "2: badges.__proto__: this name is reserved"],
  ["__proto__: {}", "1: __proto__: unknown key"],
  ["badges: {'*': {}}", '1: badges["*"]: expected a name'],
  ['badges: {"a\\e[2J": {}}', '1: badges["a\\u001b[2J"]: expected a name'],
  [`badges: {${"B".repeat(65)}: {}}`, "1: badges["],
  ["classes:\n  SPX: [SPX SPXW]", '2: classes.SPX[0] "SPX SPXW": expected one root'],
  ["classes:\n  A: [X]\n  B: [x]", '3: classes.B[0] "x": already in class A'],
  [
    "classes: {SPX: [SPXW]}\nbadges: {A: {classes: {SPXW: {contractLimit: 1}}}}",
    "2: badges.A.classes.SPXW: expected a class",
  ],
  ["groups:\n  G: {badges: [A]}\n  H: {badges: [a]}", '3: groups.H.badges[0] "a": already in group G'],
  ["groups: {G: {badges: []}}", "1: groups.G.badges: expected at least one badge"],
  ["badges: {G: {}}\ngroups: {g: {badges: [A]}}", "2: groups.g: named like a badge that is not in it"],
  ["groups: {G: {badges: [A], multiTrigger: {periodMs: 1, triggers: 0}}}", "1: groups.G.multiTrigger.triggers 0"],
  ["", "1: the configuration is empty"],
  ["thresholds:\n\tvolume: 5", "2: not valid YAML or JSON: Tabs"],
  ["{}\n---\n{}", "2: not valid YAML or JSON: a second document"],
  ["thresholds: *nothing", "1: not valid YAML: the alias *nothing"],
])("refuses %j", async (content, message) => {
  const expected = { name: "InputError", message: expect.stringContaining(`c.yaml:${message}`) };
  await expect(load(content)).rejects.toMatchObject(expected);
});

test("reports every problem, one a line", async () => {
  const error = await load("timeZone: x\nthresholds: {periodMs: 0, volume: 0}\nbadge: {}").catch((error) => error);
  const keys = error.message.split("\n").map((line) => /:\d: ([\w.]+)/.exec(line)[1]);
  expect(keys).toEqual(["timeZone", "thresholds.periodMs", "thresholds.volume", "badge"]);
});

test("names a file that cannot be read", async () => {
  await expect(loadConfig(join(folder, "none.yaml"))).rejects.toThrow("none.yaml: cannot be read: no such file");
  await expect(loadConfig(folder)).rejects.toThrow("it is a folder");
});
