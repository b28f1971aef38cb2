import { badField } from "@quoteguard/core/model/input-error";
import { Decimal } from "decimal.js";

/**
 * Turns a trimmed, non-empty value into the form that the engine takes, or into undefined if it stands for "none".
 * What it does not recognise it leaves alone: the engine knows which fields an event uses, and names what is wrong.
 * `commaMayBeDecimal` is set for files that come from locales which write 1,5 and 1.000.
 */
export type Spelling = (text: string, field: string, commaMayBeDecimal: boolean) => unknown;

/** Lower case, without the spaces, hyphens and underscores that people put between words. */
export function squash(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** A JSON value as text. `String` would read `[5]` as 5, and throws for an object with a key named toString. */
export function textOf(value: unknown): string {
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

const NONE = /^(null|none|nil|nan|n\/a|na|#n\/a|<na>|\\n|-+|[–—])$/i;

/** A spelling for a closed set of words, from each word's other forms. */
function words<Word>(forms: [Word, string][], otherwise: (text: string) => unknown): Spelling {
  const known = new Map<string, Word>();
  for (const [word, others] of forms) {
    for (const form of [String(word), ...others.split(" ").filter(Boolean)]) {
      known.set(form, word).set(form.toUpperCase(), word).set(squash(form), word);
    }
  }
  // A sign is not punctuation: -1 is not 1.
  return (text) => known.get(text) ?? (/^\p{L}/u.test(text) ? known.get(squash(text)) : undefined) ?? otherwise(text);
}

export const asText = (text: string): string => text;

export const optionalText = (text: string): string | undefined => (NONE.test(text) ? undefined : text);

/** `Priority Customer` is `priority-customer`. */
export function keyword(text: string): string | undefined {
  return optionalText(text)
    ?.toLowerCase()
    .replace(/[\s_]+/g, "-");
}

/** The engine prints the spelling that it saw first, so a file in lower case would give other output. */
export function name(text: string): string {
  return /^[A-Za-z0-9]+$/.test(text) ? text.toUpperCase() : text;
}

export const side = words(
  [
    ["buy", "b bought bot buytoopen buytoclose buytocover bto btc"],
    ["sell", "s sold sld selltoopen selltoclose sto stc sellshort ss sshort"],
  ],
  asText,
);

export const flag = words(
  [
    [true, "t yes y 1 1.0"],
    [false, "f no n 0 0.0"],
  ],
  optionalText,
);

export const optionType = words(
  [
    ["C", "call calls"],
    ["P", "put puts"],
  ],
  asText,
);

export const eventType = words(
  [
    ["execution", "exec fill partialfill trade"],
    ["quote", ""],
    ["reenter", "reentry"],
    ["staff-reenter", "staffreentry"],
    ["thresholds", "threshold"],
    ["multi-trigger", ""],
    ["kill", "killswitch"],
    ["order-cancel", ""],
    ["order-fill", ""],
  ],
  keyword,
);

/** Ids that a spreadsheet has rounded would all look alike, and their fills would be dropped as duplicates. */
export function id(text: string, field: string): string | undefined {
  if (/^\d([.,]\d+)?e\+\d+$/i.test(text)) {
    throw badField(field, text, "every digit: scientific notation, as a spreadsheet saves it, has lost some");
  }
  return optionalText(text);
}

const PLAIN_COUNT = /^\d{1,15}$/;
const PLAIN_AMOUNT = /^\d+(\.\d+)?$/;
const ONE_GROUP = /^[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^([1-9]\d{0,2}([,.'’\s])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?$/;
const SCIENTIFIC = /^\d[.,](\d+)e([+-]?\d\d?)$/i;
const UNGROUPED = /^(\d*)(?:[.,](\d*))?$/;

/** `1,234.5`, `1.234,5` and `1 234,5` as whole part and decimals. A lone mark before three digits groups them. */
function splitNumber(text: string): [whole: string, decimals: string] | undefined {
  const scientific = SCIENTIFIC.exec(text);
  // 1.25E+00 has all its digits, but 1.23E+05 has been rounded.
  if (scientific && scientific[1].length >= Number(scientific[2])) {
    const [whole, decimals = ""] = new Decimal(text.replace(",", ".")).toFixed().split(".");
    return [whole, decimals];
  }
  const grouped = GROUPED.exec(text);
  if (grouped) return [grouped[1].replace(/\D/g, ""), grouped[3] ?? ""];
  const plain = /\d/.test(text) ? UNGROUPED.exec(text) : null;
  return plain ? [plain[1] || "0", plain[2] ?? ""] : undefined;
}

/** A whole number: `1000`, `1,000`, `1 000`, `1000.0` or `1000,00`. */
export function count(text: string, field: string, commaMayBeDecimal: boolean): unknown {
  if (PLAIN_COUNT.test(text)) return Number(text);
  const digits = text.replace(/^\+/, "");
  if (ONE_GROUP.test(digits) && digits.includes(".")) {
    if (commaMayBeDecimal) throw badField(field, text, "no point, which here could mark decimals or thousands");
    return Number.isInteger(Number(digits)) ? Number(digits) : text;
  }
  const parts = splitNumber(digits);
  return parts && parts[0].length <= 16 && !/[1-9]/.test(parts[1]) ? Number(parts[0]) : optionalText(text);
}

/** A size, or yes or no. */
export function countOrFlag(text: string, field: string, commaMayBeDecimal: boolean): unknown {
  return (/\d/.test(text) ? count : flag)(text, field, commaMayBeDecimal);
}

/** `-70`, or `(70)` as accountants write it. */
const NEGATIVE = /^(?:[-−]\s?(\d.*)|\((\d.*)\))$/;

/** It may have a sign. It is never optional, so an error should show the `N/A` that stood there. */
export function quantity(text: string, field: string, commaMayBeDecimal: boolean): unknown {
  const negative = NEGATIVE.exec(text);
  if (negative === null) return count(text, field, commaMayBeDecimal) ?? text;
  const size = count(negative[1] ?? negative[2], field, commaMayBeDecimal);
  return typeof size === "number" ? -size : text;
}

/** A decimal, kept as text: `1.25`, `1,25`, `$1,250.00` or `-0.05`. */
export function amount(text: string, field: string, commaMayBeDecimal: boolean): string | undefined {
  if (PLAIN_AMOUNT.test(text)) return text;
  const sign = /^[-−]/.test(text) ? "-" : "";
  const digits = text.replace(/^[-−+]?(?:(?:US)?\$|USD)?\s*|\s*(?:\$|USD)$/gi, "");
  if (PLAIN_AMOUNT.test(digits)) return sign + digits;
  if (commaMayBeDecimal && ONE_GROUP.test(digits)) {
    throw badField(field, text, "a point or no mark: here the comma could mark decimals or thousands");
  }
  const parts = splitNumber(digits);
  if (parts === undefined) return optionalText(text);
  return sign + (parts[1] === "" ? parts[0] : parts.join("."));
}

export function percent(text: string, field: string, commaMayBeDecimal: boolean): unknown {
  return amount(text.replace(/(?<=\d)\s?%$/, ""), field, commaMayBeDecimal);
}

/** For a threshold's name, which an export of fills may also use for a column of its own, such as the option's delta. */
export function lenient(spelling: Spelling): Spelling {
  return (text, field, commaMayBeDecimal) => {
    try {
      return spelling(text, field, commaMayBeDecimal);
    } catch {
      return text;
    }
  };
}

/** For a setting, which the word `none` removes. */
export function orNone(spelling: Spelling): Spelling {
  return (text, field, commaMayBeDecimal) => (/^none$/i.test(text) ? text : spelling(text, field, commaMayBeDecimal));
}
