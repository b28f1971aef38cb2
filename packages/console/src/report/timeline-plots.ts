import type { CounterName } from "@quoteguard/core/model/notifications";
import { leftAxis, legend, level, markerLegend, markersOf } from "./marks.ts";
import { html, type Markup } from "./markup.ts";
import { rootScale, share, up } from "./scales.ts";
import { countersOf, TIMELINE_PARTS, type TunedClass, type Tuning } from "./tuning.ts";
import { amount, duration, inUnit, LEVER_TITLES, short, timeIn } from "./words.ts";

const TICKS_MS = [1, 5, 15, 60, 300, 900, 1800, 3600, 7200, 21_600, 43_200].map((seconds) => seconds * 1000);
const MAX_TICKS = 5;
/** A threshold further above the highest reading than this would flatten the plot. */
const MAX_HEADROOM = 4;

export function timelineSection(tuned: TunedClass, { timelineStarts, timeZone, days }: Tuning): Markup {
  const starts = timelineStarts.map(Date.parse);
  const format: Intl.DateTimeFormatOptions = { timeStyle: "medium", ...(days > 1 && { dateStyle: "medium" }) };
  const times = starts.map((ms) => timeIn(timeZone, ms, format));
  const ticks = (days > 1 ? dayTicks : clockTicks)(starts, timeZone).map(
    ([at, text]) => html`<text class="below" x="${share(at)}" y="14">${text}</text>`,
  );
  return html`<section>
    <h3>${days > 1 ? `Through the ${amount(days)} days` : "Through the day"}</h3>
    <p>The counters over ${duration(tuned.timeline.periodMs)}, had nothing tripped, and when each set of thresholds purges. Heights go by the square root.</p>
    ${legend(markerLegend(tuned))}
    <div class="card timeline">
      ${countersOf(tuned.present.thresholds).map((name) => strip(tuned, name, times))}
      ${(["present", "proposed"] as const).map((kind) => purgeRow(kind, tuned, times))}
      <figure><svg class="axis" aria-hidden="true">${ticks}</svg></figure>
    </div>
  </section>`;
}

type Tick = [at: number, text: string];

function clockTicks(starts: number[], timeZone: string): Tick[] {
  const span = Math.max(((starts[TIMELINE_PARTS - 1] - starts[0]) * TIMELINE_PARTS) / (TIMELINE_PARTS - 1), 1);
  const step = TICKS_MS.find((ms) => span / ms < MAX_TICKS) ?? span;
  const ticks: Tick[] = [];
  for (let time = Math.ceil(starts[0] / step) * step; time <= starts[0] + span; time += step) {
    ticks.push([(time - starts[0]) / span, timeIn(timeZone, time, { timeStyle: step < 60_000 ? "medium" : "short" })]);
  }
  return ticks;
}

/** Where a day begins, if the label before it leaves room. */
function dayTicks(starts: number[], timeZone: string): Tick[] {
  const dates = starts.map((ms) => timeIn(timeZone, ms, { day: "numeric", month: "short" }));
  const ticks: Tick[] = [];
  dates.forEach((date, part) => {
    const at = part / TIMELINE_PARTS;
    if (date !== dates[part - 1] && at - (ticks.at(-1)?.[0] ?? -1) >= 1 / (MAX_TICKS + 1)) ticks.push([at, date]);
  });
  return ticks;
}

function strip(tuned: TunedClass, name: CounterName, times: string[]): Markup {
  const readings = tuned.timeline[name] ?? [];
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
