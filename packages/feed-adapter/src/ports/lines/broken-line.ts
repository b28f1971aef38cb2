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

/** What can be made out of text that is not one JSON object. It may be a fill cut short, or several run together. */
export interface Clues {
  badges: string[];
  /** Whether it may hold a fill of a badge that is not among them. */
  hasNamelessFill: boolean;
  /** Only where it holds just one. */
  id: string | undefined;
}

export function cluesIn(text: string): Clues {
  const find = (pattern: RegExp): string[] =>
    [...text.matchAll(pattern)].map((match) => match[1] ?? match[2] ?? match[3]);
  const badges = find(BADGES);
  const ids = find(IDS);
  const mentions = text.match(BADGE_KEYS)?.length ?? 0;
  // A fill that broke off before its badge may have run together with the next line, which names another.
  const fills = mentions === 0 ? 0 : Math.max(mentions, text.match(SERIES_KEYS)?.length ?? 0);
  return {
    badges: [...new Set(badges)],
    hasNamelessFill: fills > badges.length || (mentions === 0 && FILL_KEYS.test(text) && !OTHER_TYPE.test(text)),
    id: ids.length === 1 && fills <= 1 ? anyId(ids[0]) : undefined,
  };
}
