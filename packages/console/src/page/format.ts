import { COUNTERS } from "@quoteguard/core/model/counters";
import type { CounterName } from "@quoteguard/core/model/notifications";
import type { Cause, Stamp } from "@quoteguard/protocols/admin/state";

const WHOLE = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const COMPACT = new Intl.NumberFormat("en-US", {
  notation: "compact",
  maximumSignificantDigits: 3,
  roundingMode: "floor",
});
const DECIMAL = new Intl.NumberFormat("en-US", { maximumFractionDigits: 2 });
const EXACT = new Intl.NumberFormat("en-US", { maximumFractionDigits: 4 });

export const COUNTER_LABELS = Object.fromEntries(COUNTERS.map(({ name, label }) => [name, label])) as Readonly<
  Record<CounterName, string>
>;

export const REASON_LABELS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(COUNTERS.map(({ reason, label }) => [reason, label])),
  "contract-limit": "Contract limit",
  request: "On request",
  "multi-trigger": "Multi-Trigger",
  "kill-switch": "Kill switch",
  "no-thresholds": "No thresholds",
  overload: "Window overloaded",
  disconnect: "Disconnected",
  "feed-lost": "Feed lost",
  fault: "Fault",
};

export function whole(value: number): string {
  return WHOLE.format(value);
}

/** In full up to four digits. */
export function short(value: number): string {
  return value < 10_000 ? DECIMAL.format(value) : COMPACT.format(value);
}

export function counterText(counter: CounterName, value: number): string {
  if (counter === "percentage") return `${DECIMAL.format(value)}%`;
  return `${counter === "notional" ? "$" : ""}${exact(value)}`;
}

export function exact(value: number): string {
  return EXACT.format(value);
}

/** Such as `at 09:30:00 by ops: “desk asked”`. */
export function stampInWords({ time, by, note }: Stamp, clock: WallClock): string {
  const when = `${clock.isToday(time) ? "" : `on ${clock.date(time)} `}at ${clock.time(time)}`;
  return `${when}${by === undefined ? "" : ` by ${by}`}${note === undefined ? "" : `: “${note}”`}`;
}

/** Why a lock or a block was set. `reasons` stand in where its cause is no longer known. */
export function causeInWords(reasons: string[], cause: Cause | undefined, clock: WallClock): string {
  const why = (cause?.reasons ?? reasons).map((reason) => REASON_LABELS[reason]).join(", ");
  if (cause === undefined) return why;
  const whose = cause.groupWindow ? " of the group" : "";
  return `${why}${whose}${cause.triggers === undefined ? "" : ` (${plural(cause.triggers, "trigger")})`} ${stampInWords(cause, clock)}`;
}

/** Rounded down, so that 100% is never shown before the limit is reached. */
export function percent(share: number): string {
  return `${whole(Math.floor(share * 100 + 1e-9))}%`;
}

export function period(ms: number): string {
  return ms >= 1000 ? `${ms / 1000} s` : `${whole(ms)} ms`;
}

export function micros(value: number): string {
  if (value < 1000) return `${whole(value)} µs`;
  return value < 1e6 ? `${Number((value / 1000).toPrecision(2))} ms` : `${Number((value / 1e6).toPrecision(2))} s`;
}

export function duration(ms: number): string {
  const seconds = Math.max(0, Math.floor(ms / 1000));
  if (seconds < 60) return `${seconds} s`;
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min`;
  return seconds < 172_800 ? `${Math.floor(seconds / 3600)} h` : `${Math.floor(seconds / 86_400)} days`;
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${whole(count)} ${count === 1 ? one : many}`;
}

export function className(name: string): string {
  return name === "*" ? "all classes" : name;
}

/** Times of day in the daemon's time zone, wherever the browser is. */
export class WallClock {
  private readonly times: Intl.DateTimeFormat;
  private readonly dates: Intl.DateTimeFormat;
  private readonly zones: Intl.DateTimeFormat;

  constructor(timeZone: string) {
    this.times = new Intl.DateTimeFormat("en-GB", { timeZone, timeStyle: "medium" });
    this.dates = new Intl.DateTimeFormat("en-US", { timeZone, dateStyle: "medium" });
    this.zones = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "short" });
  }

  /** `time` is RFC 3339 with nine decimals, of which `decimals` are kept. */
  time(time: string, decimals = 0): string {
    return this.at(Date.parse(time)) + (decimals > 0 ? time.slice(19, 20 + decimals) : "");
  }

  at(unixMs: number): string {
    return this.times.format(unixMs);
  }

  date(time: string): string {
    return this.dates.format(Date.parse(time));
  }

  isToday(time: string): boolean {
    return this.date(time) === this.dates.format(Date.now());
  }

  zone(time: string): string {
    return this.zones.formatToParts(Date.parse(time)).find((part) => part.type === "timeZoneName")?.value ?? "";
  }
}
