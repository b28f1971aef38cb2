import { isPlain, lastSettings, readJournalEvents } from "@quoteguard/analysis/history/journal-events";
import { type FrameOptions, findJournal, type StoredJournal } from "@quoteguard/analysis/history/stored-journal";
import { type Config, loadConfig } from "@quoteguard/config/config";
import { InputError } from "@quoteguard/core/model/input-error";
import { placeOf, type ReadOptions, type Row, readEvents } from "@quoteguard/feed-adapter/files/read-events";
import type { Printer } from "../output/printer.ts";

/** The flags of a command that reads a file or a journal. */
export interface InputOptions {
  config?: string;
  sort?: boolean;
  /** For a file with no badge column. */
  badge?: string;
  reenterAfter?: number;
  whatIf?: boolean;
}

/** Events that have yet to be decided: those of a file, or those of a journal without its settings. */
export interface EventInput {
  config: Config;
  read(
    printer: Printer,
    options?: Pick<ReadOptions, "onPassedOver" | "onBadgeUnused" | "sink">,
  ): AsyncIterable<Iterable<Row>>;
}

const SETTINGS_EVENTS = ["thresholds", "multi-trigger", "reset-limits"];

/** The journal at `path`, if it is one and is to be decided as it was. */
export function journalAsSent(path: string, { whatIf, reenterAfter }: InputOptions): StoredJournal | undefined {
  const journal = whatIf ? undefined : findJournal(path);
  if (journal !== undefined && reenterAfter !== undefined) {
    throw new InputError(`${path}: a journal has its own re-entries; add --what-if to decide its events afresh`);
  }
  return journal;
}

export function warnOfUnusedConfig({ config }: InputOptions, printer: Printer): void {
  if (config === undefined) return;
  printer.tell(`quoteguard: warning: a journal has its own settings; add --what-if to use those of ${config}`);
}

export function warnOfUnusedBadge({ badge }: InputOptions, printer: Printer): void {
  if (badge === undefined) return;
  printer.tell("quoteguard: warning: --badge was not used: it is for events that name no badge, and leaves none out");
}

export function reportingTo(printer: Printer): FrameOptions & { onProgress(read: number, total?: number): void } {
  return {
    onProgress: (read: number, total?: number): void => printer.progress.update(read, total),
    onWarning: (message: string): void => printer.tell(`quoteguard: warning: ${message}`),
  };
}

export async function openEvents(path: string, options: InputOptions): Promise<EventInput> {
  const given = options.config === undefined ? undefined : await loadConfig(options.config);
  const journal = findJournal(path);
  if (journal !== undefined) {
    const read: EventInput["read"] = (printer, more) => {
      more?.onBadgeUnused?.();
      return journalRows(journal, reportingTo(printer));
    };
    return { config: given ?? lastSettings(journal), read };
  }
  if (given === undefined) {
    throw new InputError(`${placeOf(path)}: a file of events needs --config; only a journal has its own settings`);
  }
  const { sort, badge = given.input?.badge } = options;
  const settings = { ...given, input: { ...given.input, badge } };
  return {
    config: given,
    read: (printer, more) => readEvents(path, { settings, sort, ...reportingTo(printer), ...more }),
  };
}

/** An event's number stands in for a line. */
async function* journalRows(journal: StoredJournal, options: FrameOptions): AsyncGenerator<Row[]> {
  for (const events of readJournalEvents(journal, options)) {
    yield events
      .filter(({ event }) => isPlain(event) && !SETTINGS_EVENTS.includes(event.type))
      .map(({ event, instant }) => ({ line: event.event, event: { ...event, time: instant }, instant }));
  }
}
