import { randomUUID } from "node:crypto";
import type { LiveEvent } from "./client-types.ts";

type LiveFill = Extract<LiveEvent, { type?: "execution" }>;

export function isFill(event: LiveEvent): event is LiveFill {
  return (event.type ?? "execution") === "execution";
}

/** JSON has no BigInt. As text, a time in nanoseconds keeps every digit. */
export function encode(message: object): string {
  return JSON.stringify(message, (_, value) => (typeof value === "bigint" ? String(value) : value));
}

/** The executions that the daemon may not have journalled yet. */
export class UnconfirmedFills {
  private readonly idPrefix: string = randomUUID();
  private readonly fills: LiveFill[] = [];
  /** How many there have been, which marks a place in the stream. */
  count = 0;

  get size(): number {
    return this.fills.length;
  }

  /** Returns the fill's line. With an id it counts once, and with a time the daemon can tell when a resend is late. */
  add(event: LiveFill): string {
    const fill = { ...event, id: event.id ?? `${this.idPrefix}-${this.count}`, time: event.time ?? new Date() };
    const line = encode(fill);
    this.fills.push(fill);
    this.count++;
    return line;
  }

  /** The first `count` of all need not be sent again. */
  confirm(count: number): void {
    this.fills.splice(0, this.fills.length - (this.count - count));
  }

  resends(): string[] {
    return this.fills.map((fill) => encode({ ...fill, resend: true }));
  }
}
