import { compared, type Measure } from "./comparison.ts";
import { curvesSection } from "./curve-plots.ts";
import { heldOutCard } from "./held-out-view.ts";
import { html, type Markup } from "./markup.ts";
import { peaksSection } from "./peak-plots.ts";
import { timelineSection } from "./timeline-plots.ts";
import { type Lever, type Proposal, type TunedClass, type Tuning, valueIn } from "./tuning.ts";
import { amount, describeAsOne, describeMargin, dollars, duration, inUnit, LEVER_TITLES, timeIn } from "./words.ts";

const NOTES: Record<NonNullable<Proposal["note"]>, string> = {
  thin: "Too few fills to tune on: the class keeps its present thresholds, loosened only if the budget needs it.",
  coupled:
    "Loosened for Multi-Trigger: a lock purges every class of the badge, and that counts against the budget too.",
  shared: "Shares the budget with its group, whose trips purge this badge too.",
  "over-budget": "Over budget: no thresholds were found that keep this class to it.",
};

/** All that is known of one badge in one class. */
export function classView(tuned: TunedClass, tuning: Tuning): Markup {
  const { note, actAsOne = [], tunedFor = Infinity } = tuned.proposed ?? {};
  const notices = [
    note && NOTES[note],
    note === undefined &&
      tunedFor < (tuning.budget ?? 0) &&
      `Too few fills for the whole budget: tuned for ${amount(tunedFor)} a day.`,
    actAsOne.length > 0 && describeAsOne(actAsOne),
  ];
  return html`<h2 tabindex="-1"><bdi>${tuned.class}</bdi> <span>badge <bdi>${tuned.badge}</bdi> · fills ${amount(tuned.executions)} · contracts ${amount(tuned.contracts)}</span></h2>
    ${notices.map((notice) => notice && html`<p class="notice">${notice}</p>`)}
    <div class="pair">${thresholdsTable(tuned)}${effectsTable(tuned, tuning)}</div>
    ${tuning.classes.length > 1 && tuned.heldOut && heldOutCard(tuned.heldOut)}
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
  const [period, proposedPeriod] = [present, proposed].map(
    (one) => one && "periodMs" in one.thresholds && duration(one.thresholds.periodMs),
  );
  const margin = proposed && describeMargin(proposed);
  return html`<div class="card scroll"><table>
    <thead><tr><th>Threshold</th><th>Present</th>${proposed && html`<th>Proposed</th>`}<th class="optional">Median minute</th><th>Highest</th></tr></thead>
    <tbody>${period && html`<tr><th scope="row">Period</th><td>${period}</td>${proposed && html`<td class="is-proposed">${proposedPeriod}</td>`}<td class="quiet optional">${period}</td><td class="quiet">${period}</td></tr>`}${rows}</tbody></table>
    ${margin && html`<p class="verdict">The margin is ${margin}: how far the nearest proposed threshold stands above the highest reading that did not trip.</p>`}</div>`;
}

function effectsTable({ present, proposed, contracts }: TunedClass, { days }: Tuning): Markup {
  const row = (title: string, measure: Measure, format: (value: number) => string): Markup | false =>
    present[measure] !== undefined &&
    html`<tr><th scope="row">${title}</th><td>${format(present[measure])}</td>
      ${proposed && html`<td>${compared(format(proposed[measure] ?? 0), measure, present[measure], proposed[measure])}</td>`}</tr>`;
  return html`<div class="card scroll"><table>
    <thead><tr><th>In this class</th><th>Present</th>${proposed && html`<th>Proposed</th>`}</tr></thead>
    <tbody>
      ${row("Purges", "purges", amount)}
      ${days > 1 && row("On the worst day", "worstDay", amount)}
      ${row("Time out of the market", "outMs", duration)}
      ${row("Contracts avoided", "contractsAvoided", amount)}
      ${row("Share of all contracts", "contractsAvoided", (avoided) => `${((avoided / contracts) * 100).toFixed(1)}%`)}
      ${row("Premium avoided", "dollarsAvoided", dollars)}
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
