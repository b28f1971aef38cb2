import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ReenterAfter } from "@quoteguard/analysis/history/reenter-after";
import { loadConfig } from "@quoteguard/config/config";
import { Engine } from "@quoteguard/core/engine";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { CALL, toLines } from "../../daemon/test/serve/harness.ts";
import { burstyFills, prepare, START } from "./tune-support.ts";

const THRESHOLDS = { periodMs: 2000, percentage: 150, volume: 200, delta: 120 };
const fill = (ms, quantity, fields) => ({
  time: START + ms,
  badge: "MM01",
  series: CALL,
  side: "buy",
  quantity,
  available: 100,
  ...fields,
});

async function purgesOfReplay(cli, config, delay) {
  const { stdout, code } = await cli("replay", "events.jsonl", "--config", config, "--reenter-after", delay);
  expect(code).toBe(0);
  return stdout.split("\n").flatMap((line) => (line.includes('"type":"purge"') ? JSON.parse(line) : []));
}

function countPurges(thresholds, fills, delayMs) {
  const engine = new Engine({ thresholds });
  const reentries = new ReenterAfter(delayMs);
  const submit = (event) => {
    for (const notification of engine.submit(event)) reentries.follow(notification);
  };
  for (const event of fills) {
    reentries.takeDue({ seconds: Math.floor(event.time / 1000), nanos: (event.time % 1000) * 1e6 }).forEach(submit);
    submit(event);
  }
  return engine.totals().trips;
}

test("replay gives exactly the promised purges, within the budget, where Multi-Trigger couples the classes", async () => {
  const config = {
    thresholds: THRESHOLDS,
    badges: { mm02: { classes: { qqq: { contractLimit: 400 }, DIA: { periodMs: 5, volume: 1 } } } },
    groups: {
      ACME: { badges: ["MM01", "mm02"], multiTrigger: { periodMs: 10_000, triggers: 1 }, clearingFirm: "CLR1" },
    },
    fix: { badgeTag: 50 },
  };
  const fills = burstyFills({ badges: ["MM01", "MM02", "0123"], classes: ["SPY", "QQQ"], bursts: 60, days: 2 });
  const others = [
    { type: "purge", badge: "MM01", class: "*", hold: true },
    { type: "kill", group: "ACME" },
    { type: "purge", badge: "MM02", class: "SPY" },
  ];
  const events = fills.flatMap((event, index) =>
    index % 150 === 70 ? [event, { ...others[(index % 4) % 3], time: event.time }] : event,
  );
  const { dir, cli, tune } = prepare(config, events);
  const flags = ["--budget", "3", "--reenter-after", "250", "--format", "json"];
  const { stdout } = await tune(...flags, "--threads", "2");
  const tuning = JSON.parse(stdout);
  expect(tuning).toMatchObject({ days: 2, executions: fills.length, reenterAfterMs: 250 });
  expect(tuning.classes.map(({ proposed }) => proposed.note)).toContain("coupled");
  expect(tuning.caveats.join()).toContain("even a smaller one, may avoid more");
  expect(Math.min(tuning.present.multiTriggerPurges, tuning.proposed.otherPurges)).toBeGreaterThan(0);

  for (const [kind, file] of [
    ["present", "config.json"],
    ["proposed", "proposed.yaml"],
  ]) {
    const purges = await purgesOfReplay(cli, file, "250");
    expect(purges).toHaveLength(tuning[kind].purges);
    for (const tuned of tuning.classes) {
      const own = purges.filter(
        (purge) =>
          purge.badge === tuned.badge &&
          (purge.triggers || (purge.class === tuned.class && purge.reasons[0] !== "request")),
      );
      const byDay = ["02", "03"].map((day) => own.filter(({ time }) => time.startsWith(`2026-03-${day}`)).length);
      expect(tuned[kind]).toMatchObject({ purges: own.length, worstDay: Math.max(...byDay) });

      for (const { time } of own) {
        const part = tuning.timelineStarts.findLastIndex((start) => Date.parse(start) <= Date.parse(time));
        expect(tuned[kind].purgedIn).toContain(part);
      }
      if (kind === "proposed") expect(Math.max(...byDay)).toBeLessThanOrEqual(3);
    }
  }
  expect(await loadConfig(join(dir, "proposed.yaml"))).toMatchObject({
    ...config,
    badges: { mm02: { classes: { qqq: { contractLimit: expect.any(Number) }, DIA: { volume: 1 } } }, "0123": {} },
  });
  expect((await tune(...flags, "--threads", "1")).stdout).toBe(stdout);
}, 240_000);

test("the proposal is in round figures with a margin, and every point of a curve is what the engine gives", async () => {
  const fills = burstyFills({});
  const { tune } = prepare({ thresholds: THRESHOLDS }, fills);
  const [{ proposed, curves }] = JSON.parse((await tune("--budget", "4", "--format", "json")).stdout).classes;
  const { thresholds } = proposed;
  expect(Object.keys(thresholds)).toEqual(Object.keys(THRESHOLDS));
  expect(countPurges(thresholds, fills, 1000)).toBe(proposed.purges);
  expect(proposed.purges).toBeLessThanOrEqual(4);
  for (const value of Object.values(thresholds)) expect(Number(value.toPrecision(2))).toBe(value);
  const { periodMs, ...limits } = thresholds;
  const withoutMargin = Object.entries(limits).map(([name, value]) => [
    name,
    Math.ceil(value / (1 + proposed.marginPercent / 100)),
  ]);
  expect(countPurges({ periodMs, ...Object.fromEntries(withoutMargin) }, fills, 1000)).toBe(proposed.purges);
  expect(curves.map(({ threshold }) => threshold)).toEqual(["percentage", "volume", "delta", "vega"]);
  for (const { threshold, points } of curves) {
    expect(points.at(-1).alone.purges).toBe(0);
    for (const { value, alone, withOthers } of points.filter((_, index) => index % 3 === 0)) {
      expect(alone.purges).toBe(countPurges({ periodMs: 2000, [threshold]: value }, fills, 1000));
      expect(withOthers.purges).toBe(countPurges({ ...THRESHOLDS, [threshold]: value }, fills, 1000));
    }
  }
});

test("time out, contracts avoided and peaks of a small day, in CSV whose names stay text", async () => {
  const badge = "=A1,@x";
  const fills = [fill(0, 6), fill(400, 5), fill(500, 30), fill(899, 2), fill(900, 1), fill(120_000, 12)];
  const { tune } = prepare(
    { thresholds: { periodMs: 1000, volume: 10 } },
    fills.map((event) => ({ ...event, badge })),
  );
  const rows = parse((await tune("--reenter-after", "500", "--format", "csv")).stdout, { columns: true });
  expect(new Set(rows.map((row) => row.badge))).toEqual(new Set([`'${badge}`]));
  expect(rows[0]).toMatchObject({ row: "present", volume: "10", purges: "2", outMs: "1000", contractsAvoided: "32" });
  const peaks = rows.filter(({ row, counter }) => row === "peaks" && counter === "volume");
  expect(peaks.slice(0, 3).map(({ periodMs, minutes, p25, max }) => [periodMs, minutes, p25, max].join())).toEqual([
    "100,2,12,30",
    "500,2,12,37",
    "1000,2,12,44",
  ]);
});

test("a class that cannot be tuned is named as such", async () => {
  const { tune } = prepare({ thresholds: { periodMs: 1000, volume: 10 } }, [
    fill(0, 5, { badge: "THIN" }),
    { time: START, type: "thresholds", badge: "MM01", class: "SPY", periodMs: 1000, volume: 1 },
    ...[1, 2, 3].map((second) => fill(second * 5000, 5)),
  ]);
  const { stdout } = await tune("--budget", "1");
  expect(stdout).toMatch(/proposed +3 .*over budget\n.*THIN.*\n.*proposed +0 .*volume 10 .*too few fills/);
  expect(stdout).toContain("1 thresholds event");
});

test("a class with too little evidence is never tightened, and the promised count still holds", async () => {
  const spaced = (badge, fills, gapMs, quantityOf) =>
    Array.from({ length: fills }, (_, index) => fill(index * gapMs, quantityOf(index), { badge }));
  const present = { periodMs: 1000, percentage: 80.07, volume: 50 };
  const events = [
    ...spaced("FEW", 19, 5000, (index) => 2 + index),
    ...spaced("ENOUGH", 20, 5000, (index) => 2 + index),
    ...spaced("SPREAD", 24, 6 * 3_600_000, (index) => 2 + index),
    ...spaced("BURST", 40, 1, () => 1),
    ...spaced("LARGE", 3, 5000, (index) => 60 + index),
  ];
  const { dir, cli, tune } = prepare(
    { thresholds: present },
    events.sort((a, b) => a.time - b.time),
  );
  const tuning = JSON.parse((await tune("--budget", "1", "--format", "json")).stdout);
  const { badges } = await loadConfig(join(dir, "proposed.yaml"));
  const outcomes = tuning.classes.map(({ badge, proposed }) => [badge, [proposed.note, badges[badge].classes.SPY]]);
  expect(Object.fromEntries(outcomes)).toEqual({
    FEW: ["thin", present],
    SPREAD: ["thin", present],
    BURST: ["thin", present],
    LARGE: ["thin", { ...present, volume: 70 }],
    ENOUGH: [undefined, { periodMs: 1000, percentage: 22, volume: 20 }],
  });
  expect(tuning.proposed.purges).toBe(1);
  expect(await purgesOfReplay(cli, "proposed.yaml", "1000")).toHaveLength(1);
});

test("the check on held-out days is what replay gives on them, and dollars follow the prices", async () => {
  const fills = burstyFills({ days: 3 }).map((event) => ({ ...event, price: "1.25" }));
  const { dir, cli, tune } = prepare({ thresholds: THRESHOLDS }, fills);
  const tuning = JSON.parse((await tune("--budget", "2", "--format", "json", "--out", "report.html")).stdout);
  const later = fills.filter(({ time }) => time >= START + 2 * 86_400_000);
  expect(tuning.heldOut).toMatchObject({ by: "days", executions: later.length });
  const [{ heldOut, proposed }] = tuning.classes;
  expect(heldOut.earlier.purges).toBe(countPurges(heldOut.thresholds, fills.slice(0, -later.length), 1000));
  expect(heldOut.later.purges).toBe(countPurges(heldOut.thresholds, later, 1000));
  expect(heldOut.presentLater.purges).toBe(countPurges(THRESHOLDS, later, 1000));
  expect(proposed.dollarsAvoided).toBe(proposed.contractsAvoided * 125);
  expect(proposed.contractsAvoided).toBeGreaterThan(0);

  // Fewer purges are better, and the fewer contracts that they avoid are worse.
  const page = readFileSync(join(dir, "report.html"), "utf8");
  const verdictOn = (title) => new RegExp(`<h2>${title}</h2>.*?class="is-(\\w+)"`, "s").exec(page)[1];
  expect(tuning.proposed.contractsAvoided).toBeLessThan(tuning.present.contractsAvoided);
  expect(["Purges", "Contracts avoided"].map(verdictOn)).toEqual(["better", "worse"]);

  writeFileSync(join(dir, "events.jsonl"), toLines(fills.slice(0, -later.length)));
  const alone = await cli("tune", "events.jsonl", "--config", "config.json", "--budget", "2", "--format", "json");
  expect(JSON.parse(alone.stdout).classes[0].proposed.thresholds).toEqual(heldOut.thresholds);
});

test("a group's thresholds and the further counters are tuned, and replay confirms them", async () => {
  const further = { executions: 30, notional: 90_000, modelDelta: 150, netting: "every-period" };
  const config = {
    thresholds: { periodMs: 2000, volume: 900, ...further },
    groups: {
      ACME: { badges: ["MM01", "MM02", "IDLE"], thresholds: { periodMs: 1000, volume: 5000, modelVega: 900 } },
    },
  };
  const fills = burstyFills({ badges: ["MM01", "MM02"], classes: ["SPY", "QQQ"], bursts: 90 });
  const events = fills.flatMap((event, index) => {
    const greeks = { type: "greeks", time: event.time, series: event.series, delta: (index % 9) / 10, vega: 0.25 };
    return [...(index % 7 === 3 ? [greeks] : []), { ...event, price: (1 + (index % 40)) / 4 }];
  });
  const { dir, cli, tune } = prepare(config, events);
  const tuning = JSON.parse((await tune("--budget", "2", "--format", "json")).stdout);
  const purges = await purgesOfReplay(cli, "proposed.yaml", "1000");
  expect(purges).toHaveLength(tuning.proposed.purges);
  expect(await purgesOfReplay(cli, "config.json", "1000")).toHaveLength(tuning.present.purges);

  const { groups } = await loadConfig(join(dir, "proposed.yaml"));
  expect(tuning.groups).toHaveLength(2);
  for (const { class: name, proposed } of tuning.groups) {
    expect(groups.ACME.classes[name]).toEqual(proposed.thresholds);
    expect(proposed.thresholds.volume).toBeLessThan(5000);
    expect(proposed.thresholds.modelVega).toBeLessThan(900);
    expect(purges.filter((purge) => purge.group && purge.class === name)).toHaveLength(proposed.trips * 3);
  }
  expect(tuning.groups.some(({ proposed }) => proposed.trips > 0)).toBe(true);
  for (const { badge, class: name, proposed, curves } of tuning.classes) {
    expect(purges.filter((purge) => purge.badge === badge && purge.class === name)).toHaveLength(proposed.purges);
    expect(proposed.purges).toBeLessThanOrEqual(2);
    expect(proposed.thresholds.netting).toBe("every-period");
    expect(proposed.thresholds.notional).not.toBe(further.notional);
    expect(curves.slice(4).map(({ threshold }) => threshold)).toEqual(["executions", "notional", "modelDelta"]);
  }
});

test("thresholds that the same fills exceed are said to act as one", async () => {
  const bursts = Array.from({ length: 40 }, (_, index) =>
    fill(Math.floor(index / 4) * 60_000 + (index % 4), 10 + index * index),
  );
  const { stdout } = await prepare({ thresholds: { periodMs: 1000, volume: 50, vega: 50 } }, bursts).tune(
    "--budget",
    "1",
  );
  expect(stdout).toContain("Volume and Vega act as one");
  expect(stdout).toContain("too thin to rely on");
});

test("the proposal loads for any name", async () => {
  const names = [
    "<<",
    "~",
    "null",
    "0x1F",
    "a: b",
    "#c",
    "- d",
    "\u00e9\u00a0e",
    "__proto__",
    "'",
    '"',
    "&x",
    "1e3",
    "=",
    "?",
  ];
  const { dir, tune } = prepare(
    { thresholds: THRESHOLDS },
    names.map((badge) => fill(0, 1, { badge })),
  );
  expect(await tune("--budget", "1")).toMatchObject({ code: 0 });
  const { badges } = await loadConfig(join(dir, "proposed.yaml"));
  const folded = (list) => list.map((name) => name.toUpperCase()).sort();
  expect(folded(Object.keys(badges))).toEqual(folded(names));
});

test("outputs that would lose something are refused before any work", async () => {
  const { dir, cli, tune } = prepare({ thresholds: THRESHOLDS }, [fill(0, 1)]);
  const before = readFileSync(join(dir, "config.json"), "utf8");
  const runs = await Promise.all([
    tune("--budget", "1", "--out-config", "./config.json"),
    tune("--out", "nowhere/report.html"),
    tune("--out-config", "new.yaml"),
    cli("tune", "events.jsonl"),
  ]);
  const causes = ["already reads or writes", "cannot be written", "needs --budget", "needs --config"];
  expect(runs).toMatchObject(causes.map((cause) => ({ code: 2, stderr: expect.stringContaining(cause) })));
  expect(readFileSync(join(dir, "config.json"), "utf8")).toBe(before);
});
