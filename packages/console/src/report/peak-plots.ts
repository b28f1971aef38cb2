import type { CounterName } from "@quoteguard/core/model/notifications";
import { bottomAxis, legend, markerLegend, markersOf } from "./marks.ts";
import { html, type Markup } from "./markup.ts";
import { across, logScale, share } from "./scales.ts";
import { countersOf, type Distribution, QUANTILES, type TunedClass } from "./tuning.ts";
import { amount, duration, inUnit, LEVER_TITLES, short } from "./words.ts";

const QUANTILE_NAMES = Object.keys(QUANTILES) as (keyof typeof QUANTILES)[];

export function peaksSection(tuned: TunedClass): Markup {
  const { minutes } = tuned.peaks[0];
  return html`<section>
    <h3>How high the counters go, by period</h3>
    <p>Each counter's highest reading in each minute with a fill (${amount(minutes)} in all), had nothing tripped. The upright mark is the median, and the dot is the highest.</p>
    ${legend([["box", "Middle half of the minutes"], ["tail", "Up to 90%"], ["whisker", "Up to 99%"], ...markerLegend(tuned, true)])}
    <div class="cards">${countersOf(tuned.present.thresholds).map((name) => card(tuned, name))}</div>
  </section>`;
}

function card(tuned: TunedClass, name: CounterName): Markup {
  const peaks = tuned.peaks.map(({ periodMs, [name]: peak }) => ({
    periodMs,
    peak: peak as Distribution,
    markers: markersOf(tuned, name, periodMs),
  }));
  const values = peaks.flatMap(({ peak, markers }) => [peak.p25, peak.max, ...markers.map(({ value }) => value)]);
  const x = logScale(Math.max(1, Math.min(...values)), Math.max(2, ...values));
  const rows = peaks.map(({ periodMs, peak, markers }, index) => {
    const y = (offset: number): string => share((index + 0.5 + offset) / peaks.length);
    const span = (kind: string, from: number, to: number): Markup =>
      html`<line class="${kind}" x1="${across(x, from)}" x2="${across(x, to)}" y1="${y(0)}" y2="${y(0)}"/>`;
    const mark = (kind: string, value: number, half: number): Markup =>
      html`<line class="${kind}" x1="${across(x, value)}" x2="${across(x, value)}" y1="${y(-half)}" y2="${y(half)}"/>`;
    const isOwn = markers.length > 0;
    const told = QUANTILE_NAMES.map((quantile) => `${quantile} ${inUnit(name, peak[quantile])}`).join(", ");
    return html`<g class="spot ${isOwn && "own"}"><title>Over ${duration(periodMs)}: ${told}</title>
      <rect y="${y(-0.5)}" width="100%" height="${share(1 / peaks.length)}"/>
      <text class="left" x="-6" y="${y(0)}">${duration(periodMs)}</text>
      ${span("whisker", peak.p90, peak.p99)}${span("tail", peak.p75, peak.p90)}${span("box", peak.p25, peak.p75)}
      ${mark("median", peak.p50, 0.26)}<circle cx="${across(x, peak.max)}" cy="${y(0)}" r="3"/>
      ${isOwn && markers.map(({ kind, value }) => mark(kind, value, 0.5))}</g>`;
  });
  const table = peaks.map(({ periodMs, peak }) => {
    const cells = [peak.p50, peak.p90, peak.p99, peak.max].map((value) => html`<td>${amount(Math.round(value))}</td>`);
    return html`<tr><th scope="row">${duration(periodMs)}</th>${cells}</tr>`;
  });
  return html`<div class="card"><h4>${LEVER_TITLES[name]}</h4>
    <figure><svg class="plot tall" role="img" aria-label="Peaks of ${name} by period">
      ${bottomAxis(x, (tick) => inUnit(name, tick, short))}${rows}
    </svg></figure>
    <details><summary>Numbers</summary><div class="scroll"><table class="numbers">
      <thead><tr><th>Period</th><th>Median</th><th>90%</th><th>99%</th><th>Max</th></tr></thead><tbody>${table}</tbody>
    </table></div></details></div>`;
}
