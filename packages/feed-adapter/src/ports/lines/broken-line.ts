import { StringDecoder } from "node:string_decoder";
import { anyId } from "@quoteguard/core/intake/fields";
import { FILL_FIELD } from "../../intake/might-be-fill.ts";

/** Single quotes too, as Python prints a dictionary. A value that was cut short has no end, so it is not taken. */
const valuesOf = (key: string): RegExp =>
  new RegExp(
    String.raw`\b${key}["']?\s{0,8}[:=]\s{0,8}(?:"([^"\\,:{}]{1,128})"|'([^'\\,:{}]{1,128})'|(\d{1,128})(?=\s{0,8}[,}]))`,
    "gi",
  );

const BADGES = valuesOf("badge");
const IDS = valuesOf("id");
const BADGE_KEYS = /\bbadge\b/gi;
const SERIES_KEYS = /\bseries["']?\s{0,8}[:=]/gi;
const FILL_KEYS = new RegExp(String.raw`\b(?:${FILL_FIELD})["']?\s{0,8}[:=]|\bexecution\b|\d{6}[CP]\d{8}`, "i");
const OTHER_TYPE = /"type"\s{0,8}:\s{0,8}"(?:market|order|order-cancel|order-fill|phase|greeks)"/;

const BRACE_AND_KEY = String.raw`\{\s{0,8}["']?\w{1,32}["']?\s{0,8}[:=]`;
/** A field's value that is an object, after which the outer object goes on or ends. */
const NESTED_OBJECT = String.raw`(?<=:\s{0,8})\{[^{}]*\}\s{0,8}[,}]`;
const EVENT_START = new RegExp(`(?=${BRACE_AND_KEY})(?!${NESTED_OBJECT})`);

/** What can be made out of text that is not one JSON object. It may be a fill cut short, or several run together. */
export interface Clues {
  badges: string[];
  /** Whether it may hold a fill of a badge that is not among them. */
  hasNamelessFill: boolean;
  /** Only where it holds just one. */
  id: string | undefined;
}

/** Longer than any field that is looked for, and than most events. */
const CARRIED_CHARACTERS = 1024;

/**
 * Reads broken lines, whole or in pieces. Each event is judged by itself, or the line that a fill has run into would stand
 * in for the fill's own badge or type.
 */
export class BrokenLines {
  private readonly decoder: StringDecoder = new StringDecoder("utf8");
  /** The end of a piece is judged with the next, so that a field or a short event which was cut in two is whole. */
  private carried = "";
  /** These two are of the event in hand, which may have begun in an earlier piece. */
  private hasBadge = false;
  private badgesWithoutSeries = 0;

  cluesIn(piece: Buffer, endsLine: boolean): Clues {
    const text = this.carried + (endsLine ? this.decoder.end(piece) : this.decoder.write(piece));
    const events = text.split(EVENT_START);
    const last = events.pop() as string;
    const clues = [...events.map((event) => this.judge(event, true)), this.judge(last, endsLine)];
    const suspects = clues.filter(({ badges, hasNamelessFill }) => badges.length > 0 || hasNamelessFill);
    this.carried = endsLine ? "" : last.slice(-CARRIED_CHARACTERS);
    return {
      badges: [...new Set(suspects.flatMap(({ badges }) => badges))],
      hasNamelessFill: suspects.some(({ hasNamelessFill }) => hasNamelessFill),
      id: suspects.length === 1 ? suspects[0].id : undefined,
    };
  }

  private judge(text: string, endsEvent: boolean): Clues {
    const end = endsEvent ? text.length : text.length - CARRIED_CHARACTERS;
    const find = (pattern: RegExp): string[] =>
      [...text.matchAll(pattern)].filter(({ index }) => index < end).map((match) => match[1] ?? match[2] ?? match[3]);
    const [badges, ids] = [find(BADGES), find(IDS)];
    const mentions = find(BADGE_KEYS).length;
    const isNamed = this.hasBadge || mentions > 0;
    const series = isNamed ? find(SERIES_KEYS).length - this.badgesWithoutSeries : 0;
    // Fills that are not written as objects have no brace between them, and can only be counted.
    const fills = Math.max(mentions, series);
    const hasFillKeys = (FILL_KEYS.exec(text)?.index ?? end) < end;
    this.hasBadge = !endsEvent && isNamed;
    this.badgesWithoutSeries = endsEvent ? 0 : Math.max(badges.length - series, 0);
    return {
      badges,
      hasNamelessFill: fills > badges.length || (!isNamed && hasFillKeys && !OTHER_TYPE.test(text)),
      id: ids.length === 1 && fills <= 1 ? anyId(ids[0]) : undefined,
    };
  }
}
