import { compared, type Measure } from "./comparison.ts";
import { html, type Markup } from "./markup.ts";
import type { Effect, HeldOutCheck, Tuning } from "./tuning.ts";
import { amount, describeHeldOut, describeSet, dollars, duration, verdictOn } from "./words.ts";

type Results = Record<"earlier" | "later" | "presentLater", Partial<Effect>>;

export function heldOutSection({ heldOut, timeZone, classes }: Tuning): Markup | undefined {
  if (heldOut === undefined) return undefined;
  const { text, isGood } = verdictOn(heldOut, classes.length);
  return html`<section id="held-out"><h2>Checked on later ${heldOut.by}</h2>
    <p>The proposal is fitted to the whole input, which flatters it. So thresholds were also chosen without ${describeHeldOut(heldOut, timeZone)}, and then run over those.
      ${classes.length === 1 && classes[0].heldOut && `That gave ${describeSet(classes[0].heldOut.thresholds)}.`}</p>
    <p class="${isGood ? "verdict" : "notice"}">${text}</p>
    <div class="pair"><div class="card scroll">${table(heldOut)}</div></div></section>`;
}

export function heldOutCard(check: HeldOutCheck): Markup {
  return html`<div class="pair"><div class="card scroll"><h3 class="small">Checked on held-out fills</h3>
    <p>The earlier fills alone gave ${describeSet(check.thresholds)}.</p>${table(check)}</div></div>`;
}

function table({ earlier, later, presentLater }: Results): Markup {
  const row = (title: string, measure: Measure, format: (value: number) => string): Markup | false =>
    later[measure] !== undefined &&
    html`<tr><th scope="row">${title}</th><td>${format(earlier[measure] ?? 0)}</td>
      <td>${compared(format(later[measure]), measure, presentLater[measure], later[measure])}</td><td>${format(presentLater[measure] ?? 0)}</td></tr>`;
  return html`<table>
    <thead><tr><th></th><th class="wraps">Those thresholds, earlier fills</th><th class="wraps">Those thresholds, held-out fills</th><th class="wraps">Present thresholds, held-out fills</th></tr></thead>
    <tbody>${row("Purges", "purges", amount)}${row("Time out", "outMs", duration)}
      ${row("Contracts avoided", "contractsAvoided", amount)}${row("Premium avoided", "dollarsAvoided", dollars)}</tbody></table>`;
}
