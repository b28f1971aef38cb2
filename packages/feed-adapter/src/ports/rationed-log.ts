import type { LogLevel, Reporter } from "./reporter.ts";

const PERIOD_MS = 5000;
const LINES_PER_PERIOD = 50;

/**
 * Keeps a flood of one kind of line from burying the rest. Each message has a ration for each `user`, and what is left
 * out is counted in one line at the end of the period.
 */
export class RationedLog {
  private readonly counts = new Map<string, { level: LogLevel; message: string; user: unknown; lines: number }>();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly write: Reporter["log"]) {}

  log(level: LogLevel, message: string, fields: Record<string, unknown>): void {
    const key = `${message}\n${fields.user}`;
    const count = this.counts.get(key) ?? { level, message, user: fields.user, lines: 0 };
    this.counts.set(key, count);
    this.timer ??= setTimeout(() => this.endPeriod(), PERIOD_MS).unref();
    if (++count.lines <= LINES_PER_PERIOD) this.write(level, message, fields);
  }

  /** Call it before the thread ends, so that no count is lost. */
  endPeriod(): void {
    for (const { level, message, user, lines } of this.counts.values()) {
      if (lines > LINES_PER_PERIOD)
        this.write(level, "log lines were left out", { of: message, user, lines: lines - LINES_PER_PERIOD });
    }
    this.counts.clear();
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}
