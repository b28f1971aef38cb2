import type { LogLevel, Reporter } from "./reporter.ts";

const PERIOD_MS = 5000;
const LINES_PER_PERIOD = 50;

interface Ration {
  level: LogLevel;
  /** The fields of the line that says how many were left out. */
  about: { of: string; user: unknown; feed: unknown };
  lines: number;
}

/**
 * Keeps a flood of one kind of line from burying the rest. Each kind has a ration for each `user` or `feed`, and what is
 * left out is counted in one line at the end of the period.
 */
export class RationedLog {
  private readonly rations = new Map<string, Ration>();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly write: Reporter["log"]) {}

  /** Messages whose words vary must name a `kind`, or each would have a ration of its own. */
  log(level: LogLevel, message: string, fields: Record<string, unknown>, kind: string = message): void {
    const { user, feed } = fields;
    const key = `${kind}\n${user}\n${feed}`;
    const ration = this.rations.get(key) ?? { level, about: { of: kind, user, feed }, lines: 0 };
    this.rations.set(key, ration);
    this.timer ??= setTimeout(() => this.endPeriod(), PERIOD_MS).unref();
    if (++ration.lines <= LINES_PER_PERIOD) this.write(level, message, fields);
  }

  /** Call it before the thread ends, so that no count is lost. */
  endPeriod(): void {
    for (const { level, about, lines } of this.rations.values()) {
      if (lines > LINES_PER_PERIOD)
        this.write(level, "log lines were left out", { ...about, lines: lines - LINES_PER_PERIOD });
    }
    this.rations.clear();
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}
