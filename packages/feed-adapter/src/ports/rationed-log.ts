import type { LogLevel, Reporter } from "./reporter.ts";

interface Allowance {
  lines: number;
  periodMs: number;
}

const DEFAULT_ALLOWANCE: Allowance = { lines: 50, periodMs: 5000 };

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

  constructor(
    private readonly write: Reporter["log"],
    private readonly allowance: Allowance = DEFAULT_ALLOWANCE,
  ) {}

  /** Messages whose words vary must name a `kind`, or each would have a ration of its own. */
  log(level: LogLevel, message: string, fields: Record<string, unknown>, kind: string = message): void {
    const { user, feed } = fields;
    const key = `${kind}\n${user}\n${feed}`;
    const ration = this.rations.get(key) ?? { level, about: { of: kind, user, feed }, lines: 0 };
    this.rations.set(key, ration);
    this.timer ??= setTimeout(() => this.endPeriod(), this.allowance.periodMs).unref();
    if (++ration.lines <= this.allowance.lines) this.write(level, message, fields);
  }

  /** Call it before the thread ends, so that no count is lost. */
  endPeriod(): void {
    for (const { level, about, lines } of this.rations.values()) {
      if (lines > this.allowance.lines)
        this.write(level, "log lines were left out", { ...about, lines: lines - this.allowance.lines });
    }
    this.rations.clear();
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}
