import type { Warn } from "./format.ts";
import type { FileSettings } from "./settings.ts";

/** Why a row that could be read is no event, in the words of the summary. */
export type PassedOver =
  | "left out by input.only"
  | "not in an option"
  | "cash"
  | "expiry, exercise or assignment"
  | "total"
  | "outside the trades";

/** What the readers of one file share: the settings, and where to say what they noticed. */
export class Reading {
  readonly passedOver = new Map<PassedOver, number>();
  /** Whether some event has been given `input.badge`. */
  usedBadge = false;
  private readonly topics = new Set<string>();

  constructor(
    readonly settings: FileSettings,
    readonly warn: Warn,
  ) {}

  warnOnce(topic: string, line: number, message: string): void {
    if (this.topics.has(topic)) return;
    this.topics.add(topic);
    this.warn(line, message);
  }

  passOver(reason: PassedOver): void {
    this.passedOver.set(reason, (this.passedOver.get(reason) ?? 0) + 1);
  }
}

/** A title or a value as it would stand in a line of the configuration. */
export function inYaml(text: string): string {
  return /^[A-Za-z][\w ./-]{0,63}$/.test(text) ? text : JSON.stringify(text.slice(0, 80)).replace(/\p{Cc}/gu, "\uFFFD");
}
