import {
  countersOf,
  QUANTILES,
  RULE_COUNTERS,
  type TunedClass,
  type TunedGroup,
  type Tuning,
} from "@quoteguard/console/report/tuning";
import { COUNTERS } from "@quoteguard/core/model/counters";
import type { Thresholds } from "@quoteguard/core/model/events";
import { csvLine } from "../output/csv.ts";

/** Programs may read columns by their place, so new ones go last. */
const CSV_COLUMNS = [
  ...["badge", "class", "row", "counter", "periodMs", ...RULE_COUNTERS, "contractLimit"],
  ...["purges", "worstDay", "outMs", "contractsAvoided", "note", "minutes", ...Object.keys(QUANTILES)],
  ...[
    "dollarsAvoided",
    "marginPercent",
    "group",
    "trips",
    ...COUNTERS.slice(RULE_COUNTERS.length).map(({ name }) => name),
  ],
];

/** One table. `row` says what a line is: a set of thresholds with its effect, or a distribution of peaks. */
export function toCsv({ classes, groups }: Tuning): string {
  const rows: Record<string, unknown>[] = [
    ...classes.flatMap((tuned) => rowsOf(tuned).map((row) => ({ badge: tuned.badge, class: tuned.class, ...row }))),
    ...groups.flatMap((tuned) => groupRowsOf(tuned).map((row) => ({ group: tuned.group, class: tuned.class, ...row }))),
  ];
  return csvLine(CSV_COLUMNS) + rows.map((row) => csvLine(CSV_COLUMNS.map((column) => row[column]))).join("");
}

function scenario(row: string, found: { thresholds: Thresholds } | undefined): object[] {
  return found === undefined ? [] : [{ row, ...found, ...found.thresholds }];
}

function groupRowsOf({ present, proposed }: TunedGroup): object[] {
  return [...scenario("group-present", present), ...scenario("group-proposed", proposed)];
}

function rowsOf({ present, proposed, heldOut, curves, peaks }: TunedClass): object[] {
  const period = "periodMs" in present.thresholds ? { periodMs: present.thresholds.periodMs } : {};
  return [
    ...scenario("present", present),
    ...scenario("proposed", proposed),
    ...scenario("earlier", heldOut && { ...heldOut, ...heldOut.earlier }),
    ...scenario("held-out", heldOut && { ...heldOut, ...heldOut.later }),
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
      countersOf(present.thresholds).map((counter) => ({
        row: "peaks",
        counter,
        periodMs: of.periodMs,
        minutes: of.minutes,
        ...of[counter],
      })),
    ),
  ];
}
