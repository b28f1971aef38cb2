import { styleText } from "node:util";
import type { PurgeNotification } from "@quoteguard/core/model/notifications";
import type { NotificationHeader } from "@quoteguard/core/model/terms";
import { TimeZone } from "@quoteguard/core/model/time/time-zone";

/** Any notification. The fields of a type that the table does not know are listed by name. */
export type TableRow = NotificationHeader & { type: string };

type Fields = Record<string, unknown>;

const COLOURS: Readonly<Record<string, "red" | "green" | "yellow" | "cyan">> = {
  purge: "red",
  reentry: "green",
  reject: "yellow",
  clearing: "cyan",
  "order-reject": "yellow",
  "order-block": "red",
  "order-unblock": "green",
};

/** The fields that may fill the second and third column, in order of preference. */
const WHO = ["badge", "participant", "clearingFirm", "group"];
const WHERE = ["class", "series", "symbol"];

/** Notifications for people to read, row by row as they come. A column widens when a value needs it. */
export class NotificationTable {
  private readonly zone: TimeZone;
  private readonly colour: boolean;
  private readonly widths = [6, 12, 8, 6, 5];
  private date: string | undefined;

  constructor({ timeZone, colour = false }: { timeZone?: string | undefined; colour?: boolean }) {
    this.zone = new TimeZone(timeZone);
    this.colour = colour;
  }

  /** The row with its line end, under a heading if it is the first of its day. */
  render(notification: TableRow): string {
    const { event, time, type, ...rest } = notification;
    const fields: Fields = rest;
    const utc = Date.parse(time);
    const local = new Date(utc + this.zone.offsetAt(Math.floor(utc / 1000)) * 1000).toISOString();
    const cells = [String(event), local.slice(11, 23), type, take(fields, WHO), take(fields, WHERE)].map(printable);
    cells.forEach((cell, i) => {
      this.widths[i] = Math.max(this.widths[i], cell.length);
    });

    const row = this.pad(cells);
    if (this.colour && Object.hasOwn(COLOURS, type)) row[2] = styleText(COLOURS[type], row[2]);
    const detail = printable(type === "purge" ? describePurge(fields) : describe(fields));
    return `${this.heading(local.slice(0, 10))}${[...row, detail].join("  ").trimEnd()}\n`;
  }

  private heading(date: string): string {
    if (date === this.date) return "";
    const gap = this.date === undefined ? "" : "\n";
    this.date = date;
    const titles = [...this.pad(["EVENT", "TIME", "TYPE", "WHO", "CLASS"]), "DETAIL"].join("  ");
    return `${gap}${date}, ${this.zone.name}\n${this.colour ? styleText("bold", titles) : titles}\n`;
  }

  private pad(cells: string[]): string[] {
    return cells.map((cell, i) => (i === 0 ? cell.padStart(this.widths[i]) : cell.padEnd(this.widths[i])));
  }
}

/** Removes and returns the first of these fields that is present. */
function take(fields: Fields, names: string[]): string {
  const name = names.find((candidate) => fields[candidate] !== undefined);
  if (name === undefined) return "";
  const value = String(fields[name]);
  fields[name] = undefined;
  return value;
}

function describePurge(fields: Fields): string {
  const { reasons = [], counters, contracts, triggers, group } = fields as Partial<PurgeNotification>;
  if (counters !== undefined) {
    const readings = Object.entries(counters).map(([name, value]) => {
      const exceeded = reasons.some((reason) => reason === name);
      if (name !== "percentage") return { exceeded, text: `${name} ${value}` };
      return { exceeded, text: `${exceeded ? "percentage " : ""}${value.toFixed(2)}%` };
    });
    const list = (exceeded: boolean): string =>
      readings.flatMap((reading) => (reading.exceeded === exceeded ? [reading.text] : [])).join(", ");
    return `${list(true)}${list(false) && ` (${list(false)})`}`;
  }
  const notes = [
    contracts !== undefined && `${contracts} contracts`,
    triggers !== undefined && `${triggers} triggers`,
    group !== undefined && `${group} locked`,
  ].filter(Boolean);
  return `${reasons.join(", ")}${notes.length > 0 ? `: ${notes.join(", ")}` : ""}`;
}

function describe({ reason, notice, ...others }: Fields): string {
  const named = Object.entries(others)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name} ${typeof value === "object" ? JSON.stringify(value) : value}`);
  return [reason ?? notice, ...named].filter(Boolean).join(", ");
}

/** Names come from users' files, and must not move the cursor or reorder the line. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}]/gu, "\uFFFD");
}
