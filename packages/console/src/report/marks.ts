import { html, type Markup } from "./markup.ts";
import { across, type Scale, up } from "./scales.ts";
import { type Lever, type TunedClass, valueIn } from "./tuning.ts";

/** A class's present or proposed value of one threshold. */
export interface Marker {
  kind: "present" | "proposed";
  value: number;
}

/**
 * Those of the sets with this period, by default the present one: a threshold means nothing beside the readings of another.
 * The dashed one is last, so that both show where they meet.
 */
export function markersOf(tuned: TunedClass, lever: Lever, periodMs: number = tuned.timeline.periodMs): Marker[] {
  return (["proposed", "present"] as const).flatMap((kind) => {
    const set = tuned[kind]?.thresholds;
    const value = valueIn(set, lever);
    return value === undefined || (set && "periodMs" in set && set.periodMs !== periodMs) ? [] : { kind, value };
  });
}

export function upright(kind: string, x: string): Markup {
  return html`<line class="${kind}" x1="${x}" x2="${x}" y1="0" y2="100%"/>`;
}

export function level(kind: string, y: string): Markup {
  return html`<line class="${kind}" x1="0" x2="100%" y1="${y}" y2="${y}"/>`;
}

export function leftAxis(scale: Scale, label: (tick: number) => string): Markup[] {
  return scale.ticks.map(
    (tick) =>
      html`${level("grid", up(scale, tick))}<text class="left" x="-6" y="${up(scale, tick)}">${label(tick)}</text>`,
  );
}

export function bottomAxis(scale: Scale, label: (tick: number) => string): Markup[] {
  return scale.ticks.map((tick) => {
    const x = across(scale, tick);
    return html`${upright("grid", x)}<text class="below" x="${x}" y="100%" dy="15">${label(tick)}</text>`;
  });
}

/** Each entry is the class of a line, and what it means. */
export function legend(entries: ([kind: string, text: string] | false)[]): Markup {
  const items = entries.map(
    (entry) => entry && html`<li><svg aria-hidden="true">${level(entry[0], "50%")}</svg>${entry[1]}</li>`,
  );
  return html`<ul class="legend">${items}</ul>`;
}

/** For plots over the present period, unless they show `everyPeriod`. */
export function markerLegend({ proposed, timeline }: TunedClass, everyPeriod = false): ([string, string] | false)[] {
  const set = proposed?.thresholds;
  const isShown = set !== undefined && (everyPeriod || !("periodMs" in set) || set.periodMs === timeline.periodMs);
  return [["present", "Present threshold"], isShown && ["proposed", "Proposed threshold"]];
}
