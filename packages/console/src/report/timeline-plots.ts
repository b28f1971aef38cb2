import type { ThresholdName } from "@quoteguard/core/notifications";
import { leftAxis, legend, level, markerLegend, markersOf } from "./marks.ts";
import { html, type Markup } from "./markup.ts";
import { rootScale, share, up } from "./scales.ts";
import { COUNTERS, TIMELINE_PARTS, type TunedClass, type Tuning } from "./tuning.ts";
import { amount, duration, inUnit, LEVER_TITLES, short, timeIn } from "./words.ts";

const HOUR_MS = 3_600_000;
const TICKS_MS = [1, 5, 15, 60, 300, 900, 1800, 3600, 7200, 21_600, 43_200].map((seconds) => seconds * 1000);
const MAX_TICKS = 5;
/** A threshold further above the highest reading than this would flatten the plot. */
const MAX_HEADROOM = 4;

export function timelineSection(tuned: TunedClass, { from = "", to = "", timeZone, days }: Tuning): Markup {
  const start = Date.parse(from);
  const span = Math.max(Date.parse(to) - start, 1);
  const format: Intl.DateTimeFormatOptions = {
    ...(days > 1 && { day: "numeric", month: "short" }),
    ...(span < 48 * HOUR_MS && { hour: "2-digit", minute: "2-digit" }),
    ...(span < HOUR_MS / 12 && { second: "2-digit" }),
  };
  const times = Array.from({ length: TIMELINE_PARTS }, (_, part) =>
    timeIn(timeZone, start + (part / TIMELINE_PARTS) * span, format),
  );
  const step =
    TICKS_MS.find((ms) => span / ms < MAX_TICKS) ?? Math.ceil(span / MAX_TICKS / (24 * HOUR_MS)) * 24 * HOUR_MS;
  const ticks: Markup[] = [];
  for (let time = Math.ceil(start / step) * step; time <= start + span; time += step) {
    ticks.push(
      html`<text class="below" x="${share((time - start) / span)}" y="14">${timeIn(timeZone, time, format)}</text>`,
    );
  }
  return html`<section>
    <h3>${days > 1 ? `Through the ${amount(days)} days` : "Through the day"}</h3>
    <p>The counters over ${duration(tuned.timeline.periodMs)}, had nothing tripped, and when each set of thresholds purges. Heights go by the square root.</p>
    ${legend(markerLegend(tuned))}
    <div class="card timeline">
      ${COUNTERS.map((name) => strip(tuned, name, times))}
      ${(["present", "proposed"] as const).map((kind) => purgeRow(kind, tuned, times))}
      <figure><svg class="axis" aria-hidden="true">${ticks}</svg></figure>
    </div>
  </section>`;
}

function strip(tuned: TunedClass, name: ThresholdName, times: string[]): Markup {
  const readings = tuned.timeline[name];
  const highest = Math.max(1, ...readings);
  const markers = markersOf(tuned, name);
  const shown = markers.filter(({ value }) => value <= highest * MAX_HEADROOM);
  const above = markers.filter((marker) => !shown.includes(marker));
  const y = rootScale(Math.max(highest, ...shown.map(({ value }) => value)));
  const bars = readings.map(
    (value, part) =>
      value > 0 &&
      html`<rect class="bar" x="${share(part / TIMELINE_PARTS)}" width="${share(0.8 / TIMELINE_PARTS)}" y="${up(y, value)}"
        height="${share(y.at(value))}"><title>From ${times[part]}: ${inUnit(name, value)}</title></rect>`,
  );
  const notes = above.map(({ kind, value }) => ` (the ${kind} threshold, ${inUnit(name, value)}, is off the scale)`);
  return html`<figure><figcaption><b>${LEVER_TITLES[name]}</b>${notes}</figcaption>
    <svg class="plot low" role="img" aria-label="${LEVER_TITLES[name]} over time, at most ${inUnit(name, highest)}">
      ${leftAxis(y, (tick) => inUnit(name, tick, short))}${bars}${shown.map(({ kind, value }) => level(kind, up(y, value)))}
    </svg></figure>`;
}

function purgeRow(kind: "present" | "proposed", tuned: TunedClass, times: string[]): Markup | undefined {
  const scenario = tuned[kind];
  if (scenario === undefined) return undefined;
  const marks = scenario.purgedIn.map(
    (
      part,
    ) => html`<rect class="purge ${kind}" x="${share(part / TIMELINE_PARTS)}" width="${share(0.8 / TIMELINE_PARTS)}"
      height="100%"><title>Purged at about ${times[part]}</title></rect>`,
  );
  return html`<figure class="purges"><figcaption><b>Purges</b> with the ${kind} thresholds: ${amount(scenario.purges)}</figcaption>
    <svg class="row" role="img" aria-label="When the ${kind} thresholds purge">${level("grid", "50%")}${marks}</svg></figure>`;
}
