import { html, type Markup } from "./markup.ts";
import type { Effect } from "./tuning.ts";

export type Measure = keyof Effect;

/** A figure in the colour of how it compares with the present one. More avoided is better, and so is less of the rest. */
export function compared(
  text: string,
  measure: Measure,
  present: number | undefined = 0,
  other: number | undefined = 0,
): Markup {
  const gain = measure === "contractsAvoided" || measure === "dollarsAvoided" ? other - present : present - other;
  const verdict = gain > 0 ? "better" : gain < 0 ? "worse" : "same";
  const title = gain === 0 ? "The same as at present" : `${gain > 0 ? "Better" : "Worse"} than at present`;
  return html`<b class="is-${verdict}" title="${title}">${text}</b>`;
}
