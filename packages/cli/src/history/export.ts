import { firstSettings, isPlain, readJournalEvents } from "@quoteguard/analysis/history/journal-events";
import { isInScope, type Scope } from "@quoteguard/analysis/history/scope";
import type { StoredJournal } from "@quoteguard/analysis/history/stored-journal";
import { columnsOf } from "@quoteguard/core/intake/orders/setting-events";
import {
  EXCHANGE_FIELDS,
  INSTRUMENT_FIELDS,
  PARTICIPANT_FIELDS,
  RATE_FIELDS,
} from "@quoteguard/core/intake/orders/setting-fields";
import { COUNTERS } from "@quoteguard/core/model/counters";
import type { StoredEvent } from "@quoteguard/core/model/explanation";
import { InputError } from "@quoteguard/core/model/input-error";
import { type Instant, nanosBetween } from "@quoteguard/core/model/time/instant";
import { TimeParser } from "@quoteguard/core/model/time/parse-time";
import { count } from "@quoteguard/core/model/words";
import { errorAt } from "@quoteguard/feed-adapter/files/file-error";
import { csvLine } from "../output/csv.ts";
import { Printer } from "../output/printer.ts";
import { reportingTo } from "./input.ts";

export interface ExportOptions extends Scope {
  format: "jsonl" | "csv";
  from?: string;
  to?: string;
  plain?: boolean;
}

/** A rate has two columns. Its names are those that a file of events uses. */
const SETTING_COLUMNS = [...EXCHANGE_FIELDS, ...INSTRUMENT_FIELDS, ...PARTICIPANT_FIELDS].flatMap((field) =>
  field.unit === undefined ? field.name : columnsOf(field),
);

const EVENT_COLUMNS = [
  "event time type sentBy outcome badge class group series side quantity available price id resend ownTime",
  "bidSize askSize bidPrice askPrice reenter hold periodMs percentage volume delta vega contractLimit triggers",
  "participant program tif iso bid ask internalBid internalAsk phase",
].flatMap((names) => names.split(" "));

/** These come last, so that the columns of earlier releases keep their places. */
const FURTHER_COLUMNS = [...COUNTERS.map(({ name }) => name), "netting", "delayed"];

const COLUMNS = [
  ...new Set([
    ...EVENT_COLUMNS,
    ...SETTING_COLUMNS,
    ...RATE_FIELDS.map(({ name }) => name),
    "settings",
    "note",
    ...FURTHER_COLUMNS,
  ]),
];

export async function exportJournal(journal: StoredJournal, options: ExportOptions): Promise<void> {
  const printer = new Printer("jsonl", undefined);
  const isInPeriod = periodOf(journal, options);
  const toLine = options.format === "csv" ? toCsv : (event: StoredEvent): string => `${JSON.stringify(event)}\n`;
  if (options.format === "csv") await printer.print(csvLine(COLUMNS));

  let [written, leftOut] = [0, 0];
  try {
    for (const batch of readJournalEvents(journal, reportingTo(printer))) {
      const chosen = batch
        .filter(({ event, instant, badges }) => isInPeriod(instant) && isInScope(options, event as object, badges))
        .map(({ event }) => event);
      const events = options.plain ? chosen.filter(isPlain) : chosen;
      written += events.length;
      leftOut += chosen.filter(({ event }) => event > 0).length - events.filter(({ event }) => event > 0).length;
      if (events.length > 0) await printer.print(events.map(toLine).join(""));
      if (printer.closed) return;
    }
  } finally {
    printer.progress.clear();
  }
  if (written === 0) printer.tell("quoteguard: warning: no event of the journal was chosen");
  if (leftOut > 0) printer.tell(`quoteguard: left out ${count(leftOut, "event")} that a file cannot hold`);
}

function periodOf(journal: StoredJournal, options: ExportOptions): (time: Instant) => boolean {
  if (options.from === undefined && options.to === undefined) return () => true;
  const times = new TimeParser(firstSettings(journal));
  const [from, to] = (["from", "to"] as const).map((flag) => {
    try {
      return options[flag] === undefined ? undefined : times.parse(withSeconds(options[flag]));
    } catch (error) {
      throw errorAt(`--${flag}`, error);
    }
  });
  if (from && to && nanosBetween(from, to) <= 0) throw new InputError("--to must be later than --from");
  return (time) => (!from || nanosBetween(from, time) >= 0) && (!to || nanosBetween(time, to) > 0);
}

/** An event needs its seconds, but a person who names a day or a minute means its start. */
function withSeconds(text: string): string {
  return text.replace(/^\d{4}-\d\d-\d\d$/, "$& 00:00").replace(/^\d{4}-\d\d-\d\d[ T]\d\d:\d\d$/, "$&:00");
}

function toCsv(event: StoredEvent): string {
  const cells: Record<string, unknown> = { ...event, settings: JSON.stringify(event.settings) };
  for (const field of RATE_FIELDS) {
    const rate = event[field.name];
    // Otherwise it is absent, or `none`.
    if (typeof rate !== "object" || rate === null) continue;
    const [periodMs, limit] = columnsOf(field);
    cells[periodMs] = Reflect.get(rate, "periodMs");
    cells[limit] = Reflect.get(rate, String(field.unit));
    cells[field.name] = undefined;
  }
  return csvLine(COLUMNS.map((column) => cells[column]));
}
