import { getHeapStatistics } from "node:v8";
import type { RawEvent } from "@quoteguard/core/model/events";
import { InputError } from "@quoteguard/core/model/input-error";
import { type Instant, nanosBetween } from "@quoteguard/core/model/time/instant";
import { figure } from "@quoteguard/core/model/words";
import { AnyFormat } from "./any-format.ts";
import { Assembler } from "./assemble.ts";
import { type OnProgress, readBytes, STANDARD_INPUT } from "./bytes.ts";
import { CoarseTimes } from "./coarse-times.ts";
import { errorAt } from "./file-error.ts";
import type { Advise } from "./format.ts";
import { readLines } from "./lines.ts";
import { Reading } from "./reading.ts";
import type { FileSettings } from "./settings.ts";

export interface Row {
  line: number;
  /** Canonical names and spellings, not yet validated. Its `time` is `instant`. */
  event: RawEvent;
  instant: Instant;
  advise?: Advise;
}

export interface ReadOptions {
  settings: FileSettings;
  /** Read the whole file into memory first, and order it by time. Rows of one time keep their order. */
  sort?: boolean;
  onProgress?: OnProgress;
  /** The message begins with the place in the file. */
  onWarning?: (message: string) => void;
  /** At the end, if some rows were no events. Without it, they are told in a warning. */
  onPassedOver?: (rows: number, reasons: string) => void;
}

const SORTED_BATCH_ROWS = 1024;
const MAX_HEAP_SHARE = 0.7;
/** V8 counts this in the heap's limit, but keeps no lasting object there. */
const YOUNG_HEAP_BYTES = 48 * 1024 * 1024;
const MAX_WARNINGS = 20;

/**
 * The events of a CSV, JSON Lines or FIX file, or of standard input for `-`, in batches as they arrive.
 * A bad row throws an `InputError` with file and line, once the rows before it have been yielded.
 * Whether rows are in time order is for `TimeOrder` to say, since only the engine knows which are duplicates.
 */
export function readEvents(path: string, options: ReadOptions): AsyncIterable<Row[]> {
  const batches = readInFileOrder(path, options);
  return options.sort ? sortByTime(batches, path) : batches;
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

async function* readInFileOrder(path: string, options: ReadOptions): AsyncGenerator<Row[]> {
  const { settings, onProgress, onWarning, onPassedOver } = options;
  let warnings = 0;
  const reading = new Reading(settings, (line, message) => {
    if (++warnings <= MAX_WARNINGS) onWarning?.(`${placeOf(path, line)}: ${message}`);
    else if (warnings === MAX_WARNINGS + 1) onWarning?.(`${placeOf(path, line)}: more warnings follow, not shown`);
  });
  let isUtf8 = true;
  const onNotUtf8 = (): void => {
    if (isUtf8) onWarning?.(`${placeOf(path)}: not all of it is UTF-8; the rest is read as Windows-1252`);
    isUtf8 = false;
  };
  const format = new AnyFormat(reading);
  const coarse = new CoarseTimes();
  const assembler = new Assembler(settings);
  let rows: Row[] = [];
  let line = 0;
  let awaitingLines = true;
  try {
    for await (const lines of readLines(readBytes(path, onProgress), onNotUtf8)) {
      awaitingLines = false;
      for (const text of lines) {
        for (const event of format.read(text, ++line)) {
          const instant = assembler.complete(event);
          if ((event.type ?? "execution") === "execution") coarse.see(instant.nanos);
          rows.push({ line: format.rowLine ?? line, event, instant, advise: format.advise });
        }
      }
      if (rows.length > 0) yield rows;
      rows = [];
      awaitingLines = true;
    }
    awaitingLines = false;
    format.end();
  } catch (error) {
    if (rows.length > 0) yield rows;
    const nextLine = line === 0 ? undefined : line + 1;
    throw errorAt(placeOf(path, awaitingLines ? nextLine : (format.rowLine ?? line)), error);
  }
  if (coarse.fills === 0 && reading.passedOver.has("not in an option")) {
    const advice = "If another column has the options' symbols, name it:\n  input: { columns: { symbol: TITLE } }";
    throw new InputError(`${placeOf(path)}: no row is in an option. ${advice}`);
  }
  const doubt = coarse.warning(settings);
  if (doubt !== undefined) onWarning?.(`${placeOf(path)}: ${doubt}`);
  const passed = [...reading.passedOver];
  if (passed.length === 0) return;
  const total = passed.reduce((sum, [, rows]) => sum + rows, 0);
  const reasons = passed.map(([reason, rows]) => `${figure(rows)} ${reason}`).join(", ");
  if (onPassedOver !== undefined) onPassedOver(total, reasons);
  else onWarning?.(`${placeOf(path)}: rows passed over: ${reasons}`);
}

async function* sortByTime(batches: AsyncIterable<Row[]>, path: string): AsyncGenerator<Row[]> {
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
