import { closeSync, constants, mkdirSync, openSync, readFileSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import { HISTORY_MS } from "@quoteguard/core/model/limits";
import type { TimeZone } from "@quoteguard/core/model/time/time-zone";
import type { z } from "zod";

/** One write within one disk sector, so that a crash leaves the old position or the new. */
const FILE_BYTES = 512;

/**
 * Where a session resumes. Losing it costs only a longer replay, since execution ids make repeats harmless. So no trouble
 * with this file stops the session, and it is never flushed.
 */
export class PositionFile<Position extends object> {
  private descriptor: number | undefined;
  private failing = false;
  position: Position;

  constructor(
    private readonly path: string,
    schema: z.ZodType<Position>,
    initial: Position,
    private readonly alarm: (message: string) => void,
  ) {
    this.position = initial;
    try {
      this.position = schema.parse(JSON.parse(readFileSync(path, "utf8")));
    } catch (error) {
      const isNew = (error as NodeJS.ErrnoException).code === "ENOENT";
      if (!isNew) alarm(`${path} cannot be read, so the session is read from its start`);
    }
  }

  save(change: Partial<Position>): void {
    this.position = { ...this.position, ...change };
    try {
      if (this.descriptor === undefined) mkdirSync(dirname(this.path), { recursive: true });
      this.descriptor ??= openSync(this.path, constants.O_WRONLY | constants.O_CREAT, 0o600);
      writeSync(this.descriptor, `${JSON.stringify(this.position).padEnd(FILE_BYTES - 1)}\n`, 0);
      this.failing = false;
    } catch (error) {
      if (!this.failing) this.alarm(`${this.path} cannot be saved: ${(error as Error).message}`);
      this.failing = true;
    }
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

/**
 * Whether a session that was last read at this `performance.now()` was read so lately that its unread fills could still trip.
 * Then a new day is no excuse for losing them.
 */
export function wasReadLately(readMs: number): boolean {
  return performance.now() - readMs < HISTORY_MS;
}

/** The date as a position holds it. */
export function todayIn(zone: TimeZone): string {
  const { year, month, day } = zone.dayOf(Math.floor(Date.now() / 1000));
  return `${year}-${month}-${day}`;
}
