import { curvesSection } from "./curve-plots.ts";
import { html, type Markup } from "./markup.ts";
import { peaksSection } from "./peak-plots.ts";
import { timelineSection } from "./timeline-plots.ts";
import { type Lever, type Proposal, type Scenario, type TunedClass, type Tuning, valueIn } from "./tuning.ts";
import { amount, duration, inUnit, LEVER_TITLES, timeIn } from "./words.ts";

const NOTES: Record<NonNullable<Proposal["note"]>, string> = {
  thin: "Too few fills to tune on: the class keeps its present thresholds, loosened only if the budget needs it.",
  coupled:
    "Loosened for Multi-Trigger: a lock purges every class of the badge, and that counts against the budget too.",
  "over-budget": "Over budget: no thresholds were found that keep this class to it.",
};

/** All that is known of one badge in one class. */
export function classView(tuned: TunedClass, tuning: Tuning): Markup {
  const note = tuned.proposed?.note;
  return html`<h2 tabindex="-1"><bdi>${tuned.class}</bdi> <span>badge <bdi>${tuned.badge}</bdi> · fills ${amount(tuned.executions)} · contracts ${amount(tuned.contracts)}</span></h2>
    ${note && html`<p class="notice">${NOTES[note]}</p>`}
    <div class="pair">${thresholdsTable(tuned)}${effectsTable(tuned, tuning)}</div>
    <div class="pair">${largestTable("present", tuned, tuning)}${largestTable("proposed", tuned, tuning)}</div>
    ${timelineSection(tuned, tuning)}${curvesSection(tuned, tuning)}${peaksSection(tuned)}`;
}

function thresholdsTable({ present, proposed, curves, peaks, timeline }: TunedClass): Markup {
  const own = peaks.find(({ periodMs }) => periodMs === timeline.periodMs);
  const cell = (lever: Lever, value: number | undefined, absent: string): string =>
    value === undefined ? absent : inUnit(lever, value);
  const rows = curves.map(({ threshold: lever }) => {
    const peak = lever === "contractLimit" ? undefined : own?.[lever];
    return html`<tr><th scope="row">${LEVER_TITLES[lever]}</th>
      <td>${cell(lever, valueIn(present.thresholds, lever), "not set")}</td>
      ${proposed && html`<td class="is-proposed">${cell(lever, valueIn(proposed.thresholds, lever), "not set")}</td>`}
      <td class="quiet optional">${cell(lever, peak?.p50, "")}</td><td class="quiet">${cell(lever, peak?.max, "")}</td></tr>`;
  });
  const period = "periodMs" in present.thresholds && ` over ${duration(present.thresholds.periodMs)}`;
  return html`<div class="card scroll"><table>
    <thead><tr><th>Threshold${period}</th><th>Present</th>${proposed && html`<th>Proposed</th>`}<th class="optional">Median minute</th><th>Highest</th></tr></thead>
    <tbody>${rows}</tbody></table></div>`;
}

function effectsTable({ present, proposed, contracts }: TunedClass, { days }: Tuning): Markup {
  const row = (title: string, cell: (scenario: Scenario) => string): Markup =>
    html`<tr><th scope="row">${title}</th><td>${cell(present)}</td>${proposed && html`<td class="is-proposed">${cell(proposed)}</td>`}</tr>`;
  return html`<div class="card scroll"><table>
    <thead><tr><th>In this class</th><th>Present</th>${proposed && html`<th>Proposed</th>`}</tr></thead>
    <tbody>
      ${row("Purges", ({ purges }) => amount(purges))}
      ${days > 1 && row("On the worst day", ({ worstDay }) => amount(worstDay))}
      ${row("Time out of the market", ({ outMs }) => duration(outMs))}
      ${row("Contracts avoided", ({ contractsAvoided }) => amount(contractsAvoided))}
      ${row("Share of all contracts", ({ contractsAvoided }) => `${((contractsAvoided / contracts) * 100).toFixed(1)}%`)}
    </tbody></table></div>`;
}

function largestTable(kind: "present" | "proposed", tuned: TunedClass, { timeZone, days }: Tuning): Markup | undefined {
  const scenario = tuned[kind];
  if (scenario === undefined) return undefined;
  const { largest, contractsAvoided: all } = scenario;
  const format: Intl.DateTimeFormatOptions = { timeStyle: "medium", ...(days > 1 && { dateStyle: "medium" }) };
  const rows = largest.map(
    ({ time, reasons, contractsAvoided }) => html`<tr><th scope="row">${timeIn(timeZone, Date.parse(time), format)}</th>
      <td class="name wraps">${reasons.join(", ")}</td><td>${amount(contractsAvoided)}</td>
      <td class="quiet optional">${all > 0 && `${Math.round((contractsAvoided / all) * 100)}%`}</td></tr>`,
  );
  const table = html`<table>
    <thead><tr><th>Time</th><th class="name">Exceeded</th><th>Avoided</th><th class="optional">Of all avoided</th></tr></thead>
    <tbody>${rows}</tbody></table>`;
  return html`<div class="card scroll"><h3 class="small">Purges that avoided most: ${kind} thresholds</h3>
    ${largest.length > 0 ? table : html`<p>These thresholds never purge this class.</p>`}</div>`;
}
