import type { Advice, HeldOut, RunTotals, Scenario, TunedGroup, Tuning } from "@quoteguard/console/report/tuning";
import {
  describeAvoided,
  describeHeldOut,
  describeMargin,
  describeSet,
  dollars,
  duration,
  NOTE_LABELS,
  verdictOn,
} from "@quoteguard/console/report/words";
import { count, figure } from "@quoteguard/core/model/words";
import { inColumns } from "../output/columns.ts";

const MAX_TABLE_CLASSES = 20;

/** The classes with most purges, the totals and the caveats. */
export function toTable(tuning: Tuning): string {
  const { executions, days, reenterAfterMs, budget, present, proposed, heldOut, caveats } = tuning;
  const parts = [
    [
      `${count(executions, "execution")} on ${count(days, "day")}, with re-entry ${figure(reenterAfterMs)} ms after each purge.`,
    ],
    classLines(tuning),
    groupLines(tuning.groups),
    [
      `Present:  ${describeTotals(present)}`,
      proposed === undefined
        ? "Add --budget N for the thresholds that avoid most with N purges a day in each class."
        : `Proposed: ${describeTotals(proposed)}, for a budget of ${budget} a day in each class`,
      ...(proposed === undefined
        ? []
        : ["A margin is how far a set stands above the highest reading that did not trip it."]),
    ],
    heldOut === undefined ? [] : heldOutLines(heldOut, tuning),
    caveats.map((caveat) => `- ${caveat}`),
  ];
  return parts.flatMap((lines) => (lines.length > 0 ? `${lines.join("\n")}\n` : [])).join("\n");
}

type Line<Found> = Found & { owner: string; class: string; set: string; advice?: Advice };

/** A line for the present set, and one for the proposed. */
function linesOf<Found>(
  owner: string,
  name: string,
  present: Found,
  proposed: (Found & Advice) | undefined,
): Line<Found>[] {
  const first = { ...present, owner, class: name, set: "present" };
  return proposed === undefined
    ? [first]
    : [first, { ...proposed, owner: "", class: "", set: "proposed", advice: proposed }];
}

type SetLine = Line<Pick<Scenario, "thresholds">>;

const SET_COLUMNS = [
  { title: "THRESHOLDS", cell: ({ thresholds }: SetLine) => describeSet(thresholds) },
  { title: "MARGIN", right: true, cell: ({ advice }: SetLine) => (advice ? describeMargin(advice) : "") },
  { title: "NOTE", cell: ({ advice }: SetLine) => NOTE_LABELS[advice?.note ?? "none"] },
];

function classLines({ classes, days }: Tuning): string[] {
  const rows = classes
    .slice(0, MAX_TABLE_CLASSES)
    .flatMap((tuned) => linesOf(tuned.badge, tuned.class, tuned.present, tuned.proposed));
  const table = inColumns<(typeof rows)[number]>(rows, [
    { title: "BADGE", cell: (row) => row.owner },
    { title: "CLASS", cell: (row) => row.class },
    { title: "SET", cell: (row) => row.set },
    { title: "PURGES", right: true, cell: (row) => figure(row.purges) },
    { title: "WORST DAY", right: true, cell: (row) => (days > 1 ? figure(row.worstDay) : "") },
    { title: "TIME OUT", right: true, cell: (row) => duration(row.outMs) },
    { title: "AVOIDED", right: true, cell: (row) => figure(row.contractsAvoided) },
    { title: "PREMIUM", right: true, cell: (row) => dollars(row.dollarsAvoided) },
    ...SET_COLUMNS,
  ]);
  return [...table, ...unlisted(classes.length)];
}

function groupLines(groups: TunedGroup[]): string[] {
  if (groups.length === 0) return [];
  const rows = groups
    .slice(0, MAX_TABLE_CLASSES)
    .flatMap((tuned) => linesOf(tuned.group, tuned.class, tuned.present, tuned.proposed));
  const table = inColumns<(typeof rows)[number]>(rows, [
    { title: "GROUP", cell: (row) => row.owner },
    { title: "CLASS", cell: (row) => row.class },
    { title: "SET", cell: (row) => row.set },
    { title: "TRIPS", right: true, cell: (row) => figure(row.trips) },
    ...SET_COLUMNS,
  ]);
  return [...table, ...unlisted(groups.length)];
}

function unlisted(all: number): string[] {
  return all > MAX_TABLE_CLASSES
    ? [`and ${figure(all - MAX_TABLE_CLASSES)} more, which the report, JSON and CSV have`]
    : [];
}

function heldOutLines(heldOut: HeldOut, { timeZone, classes }: Tuning): string[] {
  const result = (totals: RunTotals): string => `${count(totals.purges, "purge")}, avoiding ${describeAvoided(totals)}`;
  return [
    `As a check, thresholds were also chosen without ${describeHeldOut(heldOut, timeZone)}.`,
    `  On the earlier fills:  ${result(heldOut.earlier)}`,
    `  On the held-out fills: ${result(heldOut.later)}; the present thresholds give ${result(heldOut.presentLater)}`,
    verdictOn(heldOut, classes.length).text,
  ];
}

function describeTotals(totals: RunTotals): string {
  const { purges, trips, multiTriggerPurges, otherPurges } = totals;
  const others = otherPurges > 0 ? `, ${figure(otherPurges)} other` : "";
  const kinds = `${count(trips, "trip")}, ${figure(multiTriggerPurges)} Multi-Trigger${others}`;
  return `${count(purges, "purge")} (${kinds}), avoiding ${describeAvoided(totals)}`;
}
