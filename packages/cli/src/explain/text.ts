import { percent, reading } from "@quoteguard/analysis/explain/workings";
import { type Delivery, describeDelivery } from "@quoteguard/core/model/delivery";
import type {
  CountedOrder,
  ExplainedCounter,
  ExplainedExecution,
  ExplainedTrigger,
  Explanation,
  StoredEvent,
  WindowExplanation,
} from "@quoteguard/core/model/explanation";
import type { TimeZone } from "@quoteguard/core/model/time/time-zone";
import { count, figure } from "@quoteguard/core/model/words";
import { type Column, inColumns } from "../output/columns.ts";
import { printable } from "../output/table.ts";

/** An explanation for people to read, with times in `zone`. */
export function toText(explanation: Explanation, zone: TimeZone): string {
  const { seq, notification, cause, summary, window, multiTrigger, rate } = explanation;
  const local = localTimes(notification.time, zone);
  const clock = (time: string): string => local(time).slice(11);
  const about: Record<string, unknown> = { ...notification };
  const subject = ["badge", "class", "participant", "id"].flatMap((name) =>
    about[name] ? `${name} ${about[name]}` : [],
  );
  const parts = [
    [`${local(notification.time)} ${zone.name}, event ${notification.event}, seq ${seq}`, summary],
    ...(window ? windowParts(window, clock) : [[describeCause(cause)]]),
    multiTrigger ? inColumns(multiTrigger.triggers, triggerColumns(clock, multiTrigger.triggers)) : [],
    rate ? inColumns(rate.counted, countedColumns(clock)) : [],
    rate?.omitted ? [`Not listed, but counted: ${figure(rate.omitted)} older.`] : [],
    explanation.deliveries ? inColumns(explanation.deliveries, deliveryColumns(clock)) : [],
  ];
  const body = parts
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map((line) => `  ${printable(line)}\n`).join(""));
  return `${printable(`${notification.type.toUpperCase()}  ${subject.join(", ")}`)}\n${body.join("\n")}`;
}

/** Rewrites times near `near` as clocks in the zone show them, with three, six or nine decimals as needed. */
function localTimes(near: string, zone: TimeZone): (time: string) => string {
  const offsetMs = zone.offsetAt(Math.floor(Date.parse(near) / 1000)) * 1000;
  return (time) => {
    const whole = new Date(Date.parse(time) + offsetMs).toISOString().slice(0, 19).replace("T", " ");
    return whole + time.slice(19, -1).replace(/(000){1,2}$/, "");
  };
}

function describeCause({ event, time: _, type, sentBy, ...fields }: StoredEvent): string {
  const listed = Object.entries(fields).flatMap(([name, value]) =>
    typeof value === "object" ? [] : `${name} ${value}`,
  );
  return `Event ${event}: ${[type, ...listed].join(", ")}${sentBy === undefined ? "" : `; sent by ${sentBy}`}`;
}

function windowParts(
  { group, executions, omitted, counters }: WindowExplanation,
  clock: (time: string) => string,
): string[][] {
  const notes = [
    group === undefined &&
      "SHARE is QTY / (QUOTE size just before + contracts ALREADY executed in the window in that series and side).",
    executions.some(({ unknownQuote }) => unknownQuote) && "* No quote of that size was known: it is a full fill.",
    executions[0].event === undefined && "Executions without an event number are known only from a snapshot.",
    omitted > 0 && `Not listed, but counted: ${count(omitted, "older execution")}.`,
  ].filter((note) => note !== false);
  return [[...inColumns(executions, executionColumns(clock, executions[0])), ...notes], counters.flatMap(counterLines)];
}

function counterLines({ name, value, threshold, exceeded, formula, arithmetic }: ExplainedCounter): string[] {
  const verdict =
    threshold === undefined ? "no threshold" : `${exceeded ? "EXCEEDS" : "within"} ${reading(name, threshold)}`;
  return [`${name.padEnd(11)}= ${formula}`, `${"".padEnd(11)}= ${arithmetic} = ${reading(name, value)}: ${verdict}`];
}

/** All the executions of a window have the same further fields as `sample`. */
function executionColumns(clock: (time: string) => string, sample: ExplainedExecution): Column<ExplainedExecution>[] {
  const optional = (value: number | undefined): string => (value === undefined ? "" : figure(value));
  const given = (
    field: keyof ExplainedExecution,
    ...columns: Column<ExplainedExecution>[]
  ): Column<ExplainedExecution>[] => (sample[field] === undefined ? [] : columns);
  return [
    { title: "EVENT", right: true, cell: ({ event }) => event },
    { title: "TIME", cell: ({ time }) => clock(time) },
    { title: "ID", cell: ({ id }) => id },
    ...given("badge", { title: "BADGE", cell: ({ badge }) => badge }),
    { title: "SERIES", cell: ({ series }) => series },
    { title: "SIDE", cell: ({ side }) => side },
    { title: "QTY", right: true, cell: ({ quantity }) => figure(quantity) },
    { title: "PRICE", right: true, cell: ({ price }) => price },
    ...given("delta", { title: "DELTA", right: true, cell: ({ delta }) => String(delta) }),
    ...given("vega", { title: "VEGA", right: true, cell: ({ vega }) => String(vega) }),
    ...given(
      "share",
      { title: "QUOTE", right: true, cell: (row) => `${row.unknownQuote ? "*" : ""}${optional(row.quoteSize)}` },
      { title: "ALREADY", right: true, cell: ({ alreadyExecuted }) => optional(alreadyExecuted) },
      { title: "SHARE", right: true, cell: ({ share }) => share },
      { title: "", right: true, cell: ({ percentage = 0 }) => percent(percentage) },
    ),
  ];
}

function triggerColumns(clock: (time: string) => string, triggers: ExplainedTrigger[]): Column<ExplainedTrigger>[] {
  const nodes: Column<ExplainedTrigger> = { title: "NODE", cell: ({ node }) => node ?? "(this)" };
  return [
    ...(triggers.some(({ node }) => node !== undefined) ? [nodes] : []),
    { title: "EVENT", right: true, cell: ({ event }) => event },
    { title: "SEQ", right: true, cell: ({ seq }) => seq },
    { title: "TIME", cell: ({ time }) => clock(time) },
    { title: "BADGE", cell: ({ badge }) => badge },
    { title: "CLASS", cell: (trigger) => trigger.class },
    { title: "EXCEEDED", cell: ({ reasons }) => reasons?.join(", ") },
  ];
}

function deliveryColumns(clock: (time: string) => string): Column<Delivery>[] {
  return [
    { title: "PURGE PORT", cell: ({ port }) => port },
    { title: "CLASS", cell: (delivery) => delivery.class },
    { title: "SENT", cell: ({ sent }) => sent && clock(sent) },
    { title: "ACKNOWLEDGED", cell: ({ acknowledged }) => acknowledged && clock(acknowledged) },
    { title: "ATTEMPTS", right: true, cell: ({ attempts }) => attempts },
    { title: "RESULT", cell: describeDelivery },
  ];
}

function countedColumns(clock: (time: string) => string): Column<CountedOrder>[] {
  return [
    { title: "EVENT", right: true, cell: ({ event }) => event },
    { title: "TIME", cell: ({ time }) => clock(time) },
    { title: "ADDED", right: true, cell: ({ added }) => figure(added) },
    { title: "TOTAL", right: true, cell: ({ total }) => figure(total) },
  ];
}
