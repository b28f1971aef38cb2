import {
  COUNTERS,
  type Effect,
  QUANTILES,
  type RunTotals,
  type Scenario,
  type TunedClass,
  type Tuning,
} from "@quoteguard/console/report/tuning";
import { describeSet, duration, NOTE_LABELS } from "@quoteguard/console/report/words";
import { count, figure } from "@quoteguard/core/model/words";
import { inColumns } from "../output/columns.ts";
import { csvLine } from "../output/csv.ts";

const MAX_TABLE_CLASSES = 20;

/** The classes with most purges, the totals and the caveats. */
export function toTable(tuning: Tuning): string {
  const { classes, executions, days, reenterAfterMs, budget, present, proposed, caveats } = tuning;
  const rows = classes.slice(0, MAX_TABLE_CLASSES).flatMap((tuned) => [
    { badge: tuned.badge, class: tuned.class, set: "present", note: "", ...tuned.present },
    ...(tuned.proposed === undefined
      ? []
      : [
          {
            badge: "",
            class: "",
            set: "proposed",
            ...tuned.proposed,
            note: NOTE_LABELS[tuned.proposed.note ?? "none"],
          },
        ]),
  ]);
  const table = inColumns(rows, [
    { title: "BADGE", cell: (row) => row.badge },
    { title: "CLASS", cell: (row) => row.class },
    { title: "SET", cell: (row) => row.set },
    { title: "PURGES", right: true, cell: (row) => figure(row.purges) },
    { title: "WORST DAY", right: true, cell: (row) => (days > 1 ? figure(row.worstDay) : "") },
    { title: "TIME OUT", right: true, cell: (row) => duration(row.outMs) },
    { title: "AVOIDED", right: true, cell: (row) => figure(row.contractsAvoided) },
    { title: "THRESHOLDS", cell: (row) => describeSet(row.thresholds) },
    { title: "NOTE", cell: (row) => row.note },
  ]);
  const unlisted = classes.length - MAX_TABLE_CLASSES;
  const parts = [
    [
      `${count(executions, "execution")} on ${count(days, "day")}, with re-entry ${figure(reenterAfterMs)} ms after each purge.`,
    ],
    [...table, ...(unlisted > 0 ? [`and ${figure(unlisted)} more, which the report, JSON and CSV have`] : [])],
    [
      `Present:  ${describeTotals(present)}`,
      proposed === undefined
        ? "Add --budget N for the tightest thresholds that keep each class to N purges a day."
        : `Proposed: ${describeTotals(proposed)}, for a budget of ${budget} a day in each class`,
    ],
    caveats.map((caveat) => `- ${caveat}`),
  ];
  return parts.flatMap((lines) => (lines.length > 0 ? `${lines.join("\n")}\n` : [])).join("\n");
}

function describeTotals({ purges, trips, multiTriggerPurges, otherPurges }: RunTotals): string {
  const others = otherPurges > 0 ? `, ${figure(otherPurges)} other` : "";
  return `${count(purges, "purge")} (${count(trips, "trip")}, ${figure(multiTriggerPurges)} Multi-Trigger${others})`;
}

const CSV_COLUMNS = [
  ...["badge", "class", "row", "counter", "periodMs", ...COUNTERS, "contractLimit"],
  ...["purges", "worstDay", "outMs", "contractsAvoided", "note", "minutes", ...Object.keys(QUANTILES)],
];

/** One table. `row` says what a line is: a set of thresholds with its effect, or a distribution of peaks. */
export function toCsv({ classes }: Tuning): string {
  const lines = classes.flatMap((tuned) =>
    rowsOf(tuned).map((row) => {
      const cells: Record<string, unknown> = { badge: tuned.badge, class: tuned.class, ...row };
      return csvLine(CSV_COLUMNS.map((column) => cells[column]));
    }),
  );
  return csvLine(CSV_COLUMNS) + lines.join("");
}

function rowsOf({ present, proposed, curves, peaks }: TunedClass): object[] {
  const scenario = (row: string, { thresholds, ...effect }: Scenario): Effect & { row: string } => ({
    row,
    ...thresholds,
    ...effect,
  });
  const period = "periodMs" in present.thresholds ? { periodMs: present.thresholds.periodMs } : {};
  return [
    scenario("present", present),
    ...(proposed === undefined ? [] : [scenario("proposed", proposed)]),
    ...curves.flatMap(({ threshold: counter, points }) => [
      ...points.map(({ value, alone }) => ({ row: "alone", counter, ...period, [counter]: value, ...alone })),
      ...points.map(({ value, withOthers }) => ({
        row: "with-others",
        counter,
        ...present.thresholds,
        [counter]: value,
        ...withOthers,
      })),
    ]),
    ...peaks.flatMap((of) =>
      COUNTERS.map((counter) => ({
        row: "peaks",
        counter,
        periodMs: of.periodMs,
        minutes: of.minutes,
        ...of[counter],
      })),
    ),
  ];
}
