import { getHeapStatistics } from "node:v8";
import { InputError } from "@quoteguard/core/model/input-error";
import { nanosBetween } from "@quoteguard/core/model/time/instant";
import { figure } from "@quoteguard/core/model/words";
import { type OnProgress, readBytes, STANDARD_INPUT } from "./bytes.ts";
import { EventFile, type PlainSink, type Row } from "./event-file.ts";
import { errorAt } from "./file-error.ts";
import { readWholeLines } from "./lines.ts";
import { Reading } from "./reading.ts";
import type { FileSettings } from "./settings.ts";

export type { Row };

export interface ReadOptions {
  settings: FileSettings;
  /** Read the whole file into memory first, and order it by time. Rows of one time keep their order. */
  sort?: boolean;
  onProgress?: OnProgress;
  /** The message begins with the place in the file. */
  onWarning?: (message: string) => void;
  /** At the end, if some rows were no events. Without it, they are told in a warning. */
  onPassedOver?: (rows: number, reasons: string) => void;
  /** At the end, if no event was given `input.badge`. */
  onBadgeUnused?: () => void;
  /** Gets the usual fills and quotes in their turn, in place of rows. Not with `sort`. */
  sink?: PlainSink;
}

const SORTED_BATCH_ROWS = 1024;
const MAX_HEAP_SHARE = 0.7;
/** V8 counts this in the heap's limit, but keeps no lasting object there. */
const YOUNG_HEAP_BYTES = 48 * 1024 * 1024;
const MAX_WARNINGS = 20;

/**
 * The events of a CSV, JSON Lines or FIX file, or of standard input for `-`, in batches as they arrive.
 * A batch is read while it is iterated, so take it whole before the next. A bad row throws an `InputError` with file and line.
 * Whether rows are in time order is for `TimeOrder` to say, since only the engine knows which are duplicates.
 */
export function readEvents(path: string, options: ReadOptions): AsyncIterable<Iterable<Row>> {
  const bytes = readBytes(path, options.onProgress);
  return options.sort
    ? sortByTime(eventsIn(bytes, path, { ...options, sink: undefined }), path)
    : eventsIn(bytes, path, options);
}

/** Such as `fills.csv:12`, for `errorAt`. */
export function placeOf(path: string, line?: number): string {
  const name = path === STANDARD_INPUT ? "standard input" : path;
  return line === undefined ? name : `${name}:${line}`;
}

/** For an error that the engine threw at this row: adds the place, and the line of configuration that would mend it. */
export function errorInRow(path: string, { line, advise }: Row, error: unknown): unknown {
  if (!(error instanceof InputError)) return error;
  const advice = error.field === undefined ? undefined : advise?.(error.field);
  return errorAt(placeOf(path, line), advice ? new InputError(`${error.message}. ${advice}`, error.field) : error);
}

/** As `readEvents` in the file's order, from its content. */
export async function* eventsIn(
  bytes: AsyncGenerator<Buffer>,
  path: string,
  options: ReadOptions,
): AsyncGenerator<Iterable<Row>> {
  const { settings, sink, onWarning, onPassedOver } = options;
  const warn = (line: number | undefined, message: string): void => onWarning?.(`${placeOf(path, line)}: ${message}`);
  let warnings = 0;
  const reading = new Reading(settings, (line, message) => {
    if (++warnings <= MAX_WARNINGS + 1)
      warn(line, warnings <= MAX_WARNINGS ? message : "more warnings follow, not shown");
  });
  let isUtf8 = true;
  const file = new EventFile(reading, sink, () => {
    if (isUtf8) warn(undefined, "not all of it is UTF-8; the rest is read as Windows-1252");
    isUtf8 = false;
  });
  function* rowsIn(lines: Buffer): Generator<Row> {
    try {
      yield* file.rowsIn(lines);
    } catch (error) {
      throw errorAt(placeOf(path, file.rowLine), error);
    }
  }

  let faultLine = (): number | undefined => (file.line === 0 ? undefined : file.line + 1);
  try {
    for await (const lines of readWholeLines(bytes)) yield rowsIn(lines);
    faultLine = () => file.rowLine;
    file.end();
    faultLine = () => undefined;
    const doubt = file.review();
    if (doubt !== undefined) warn(undefined, doubt);
  } catch (error) {
    throw errorAt(placeOf(path, faultLine()), error);
  }

  if (!reading.usedBadge) options.onBadgeUnused?.();
  const passed = [...reading.passedOver];
  if (passed.length === 0) return;
  const reasons = passed.map(([reason, rows]) => `${figure(rows)} ${reason}`).join(", ");
  if (onPassedOver === undefined) warn(undefined, `rows passed over: ${reasons}`);
  else
    onPassedOver(
      passed.reduce((sum, [, rows]) => sum + rows, 0),
      reasons,
    );
}

async function* sortByTime(batches: AsyncIterable<Iterable<Row>>, path: string): AsyncGenerator<Row[]> {
  const rows: Row[] = [];
  for await (const batch of batches) {
    for (const row of batch) rows.push(row);
    const heap = getHeapStatistics();
    if (heap.used_heap_size > (heap.heap_size_limit - YOUNG_HEAP_BYTES) * MAX_HEAP_SHARE) {
      const advice = "sort the file beforehand, or raise NODE_OPTIONS=--max-old-space-size=MB";
      throw new InputError(`${placeOf(path, rows.at(-1)?.line)}: too many rows for --sort to hold; ${advice}`);
    }
  }
  rows.sort((a, b) => nanosBetween(b.instant, a.instant));
  for (let at = 0; at < rows.length; at += SORTED_BATCH_ROWS) yield rows.slice(at, at + SORTED_BATCH_ROWS);
}
