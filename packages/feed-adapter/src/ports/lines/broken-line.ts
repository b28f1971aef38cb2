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

/** Each event is judged by itself, or the line that a fill has run into would stand in for the fill's own badge or type. */
export function cluesIn(text: string): Clues {
  const events = text.split(EVENT_START).map(cluesInEvent);
  const suspects = events.filter(({ badges, hasNamelessFill }) => badges.length > 0 || hasNamelessFill);
  return {
    badges: [...new Set(suspects.flatMap(({ badges }) => badges))],
    hasNamelessFill: suspects.some(({ hasNamelessFill }) => hasNamelessFill),
    id: suspects.length === 1 ? suspects[0].id : undefined,
  };
}

function cluesInEvent(text: string): Clues {
  const find = (pattern: RegExp): string[] =>
    [...text.matchAll(pattern)].map((match) => match[1] ?? match[2] ?? match[3]);
  const badges = find(BADGES);
  const ids = find(IDS);
  const mentions = text.match(BADGE_KEYS)?.length ?? 0;
  // Fills that are not written as objects have no brace between them, and can only be counted.
  const fills = mentions === 0 ? 0 : Math.max(mentions, text.match(SERIES_KEYS)?.length ?? 0);
  return {
    badges,
    hasNamelessFill: fills > badges.length || (mentions === 0 && FILL_KEYS.test(text) && !OTHER_TYPE.test(text)),
    id: ids.length === 1 && fills <= 1 ? anyId(ids[0]) : undefined,
  };
}
