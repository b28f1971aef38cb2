import { loadConfig } from "@quoteguard/config/config";
import { errorInRow, placeOf, type Row, readEvents } from "@quoteguard/feed-adapter/files/read-events";
import { TimeOrder } from "@quoteguard/feed-adapter/files/time-order";
import { Venue } from "@quoteguard/venue/venue";
import { type OutputFormat, Printer } from "../output/printer.ts";
import { EventsFile } from "./events-file.ts";
import { summarise } from "./summary.ts";

export interface SimulateOptions {
  config?: string;
  format?: OutputFormat;
  sort?: boolean;
  thresholds: boolean;
  compare?: boolean;
  writeEvents?: string;
}

/** Runs a file through the venue, and prints the notifications as they come. */
export async function simulate(path: string, options: SimulateOptions): Promise<void> {
  const config = options.config === undefined ? {} : await loadConfig(options.config);
  const printer = new Printer(options.format, config.timeZone);
  const written =
    options.writeEvents === undefined ? undefined : new EventsFile(options.writeEvents, [path, options.config]);
  const venue = new Venue(config, { thresholds: options.thresholds, onEvent: written?.add.bind(written) });
  const unprotected = options.compare ? new Venue(config, { thresholds: false }) : undefined;
  const order = new TimeOrder();

  let lines = "";
  const keep = (notifications: readonly object[]): void => {
    for (const notification of notifications) lines += `${JSON.stringify(notification)}\n`;
  };
  const flush = async (): Promise<void> => {
    await printer.print(lines);
    lines = "";
    await written?.flush();
  };

  let events = 0;
  let internalBboLine: number | undefined;
  const submit = (row: Row): void => {
    events++;
    try {
      order.advance(row);
      if ((row.event.internalBid ?? row.event.internalAsk) !== undefined) internalBboLine ??= row.line;
      keep(venue.submit(row.event));
      unprotected?.submit(row.event);
    } catch (error) {
      throw errorInRow(path, row, error);
    }
  };
  try {
    const batches = readEvents(path, {
      settings: config,
      sort: options.sort,
      onProgress: (read, total) => printer.progress.update(read, total),
      onWarning: (message) => printer.tell(`quoteguard: warning: ${message}`),
    });
    for await (const rows of batches) {
      if (printer.closed) return;
      try {
        for (const row of rows) submit(row);
      } finally {
        // The notifications of the rows before a bad one come first.
        await flush();
      }
    }
    keep(venue.finish());
    unprotected?.finish();
    await flush();
  } finally {
    printer.progress.clear();
  }
  if (printer.closed) return;
  if (internalBboLine !== undefined) {
    const cause = "internalBid and internalAsk are not used: the venue works them out from its own book";
    printer.tell(`quoteguard: warning: ${placeOf(path, internalBboLine)}: ${cause}`);
  }
  if (events === 0) printer.tell(`quoteguard: warning: ${placeOf(path)}: there are no events in it`);
  printer.tell((process.stdout.isTTY ? "\n" : "") + summarise(events, venue.summary(), unprotected?.summary()));
}
