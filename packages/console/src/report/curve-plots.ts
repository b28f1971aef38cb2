import { bottomAxis, leftAxis, legend, level, type Marker, markerLegend, markersOf, upright } from "./marks.ts";
import { html, type Markup } from "./markup.ts";
import { across, countScale, durationScale, linearScale, logScale, type Scale, share, up } from "./scales.ts";
import type { Curve, TunedClass, Tuning } from "./tuning.ts";
import { amount, duration, inUnit, LEVER_TITLES, short } from "./words.ts";

interface Measure {
  field: "worstDay" | "outMs" | "contractsAvoided";
  title: string;
  scale(most: number): Scale;
  tick(value: number): string;
  exact(value: number): string;
  budget?: number;
}

export function curvesSection(tuned: TunedClass, { days, budget, reenterAfterMs }: Tuning): Markup {
  const measures: Measure[] = [
    {
      field: "worstDay",
      title: days > 1 ? "Purges on the worst day" : "Purges",
      scale: countScale,
      tick: short,
      exact: amount,
      budget,
    },
    {
      field: "outMs",
      title: "Time out of the market",
      scale: (most) => durationScale(most, reenterAfterMs),
      tick: duration,
      exact: duration,
    },
    { field: "contractsAvoided", title: "Contracts avoided", scale: linearScale, tick: short, exact: amount },
  ];
  // One scale across the thresholds, so that they can be compared by eye.
  const effects = tuned.curves.flatMap(({ points }) => points.flatMap(({ alone, withOthers }) => [alone, withOthers]));
  const scales = measures.map((measure) =>
    measure.scale(Math.max(measure.budget ?? 0, ...effects.map((effect) => effect[measure.field]))),
  );
  const cards = tuned.curves.map((curve) => {
    const markers = markersOf(tuned, curve.threshold);
    const plots = measures.map((measure, index) => plot(curve, markers, measure, scales[index]));
    return html`<div class="card"><h4>${LEVER_TITLES[curve.threshold]}</h4>${plots}${numbers(curve, measures)}</div>`;
  });
  return html`<section>
    <h3>What each threshold would do</h3>
    <p>Every point is a replay at that value over the present period, without Multi-Trigger or a group's thresholds. A purge empties the window, so a line can rise as well as fall.</p>
    ${legend([
      ["alone", "As the only threshold"],
      ["with-others", "With the others as at present"],
      ...markerLegend(tuned),
      budget !== undefined && ["budget", `Budget of ${amount(budget)}`],
    ])}
    <div class="cards">${cards}</div>
  </section>`;
}

function plot({ threshold, points }: Curve, markers: Marker[], measure: Measure, y: Scale): Markup {
  const values = [...points, ...markers].map(({ value }) => value);
  const x = logScale(Math.min(...values), Math.max(...values));
  const line = (kind: string, key: "alone" | "withOthers"): Markup => {
    const path = points.map(
      (point) => `${x.at(point.value).toFixed(4)},${(1 - y.at(point[key][measure.field])).toFixed(4)}`,
    );
    return html`<polyline class="${kind}" points="${path.join(" ")}"/>`;
  };
  const dots = points.map(({ value, alone, withOthers }, index) => {
    const edge = (step: number): number => (x.at(value) + x.at(points[index + step]?.value ?? value)) / 2;
    const [one, all] = [alone, withOthers].map((effect) => measure.exact(effect[measure.field]));
    return html`<g class="spot"><title>At ${inUnit(threshold, value)}: ${one} alone, ${all} with the others</title>
      <rect x="${share(edge(-1))}" width="${share(edge(1) - edge(-1))}" height="100%"/>
      <circle cx="${across(x, value)}" cy="${up(y, alone[measure.field])}" r="2.2"/></g>`;
  });
  return html`<figure><figcaption>${measure.title}</figcaption>
    <svg class="plot" role="img" aria-label="${measure.title} by ${LEVER_TITLES[threshold]} threshold">
      ${leftAxis(y, measure.tick)}${bottomAxis(x, (tick) => inUnit(threshold, tick, short))}
      ${measure.budget !== undefined && level("budget", up(y, measure.budget))}
      ${markers.map(({ kind, value }) => upright(kind, across(x, value)))}
      <svg viewBox="0 0 1 1" preserveAspectRatio="none">${line("with-others", "withOthers")}${line("alone", "alone")}</svg>
      ${dots}
    </svg></figure>`;
}

function numbers({ threshold, points }: Curve, measures: Measure[]): Markup {
  const rows = points.map(({ value, alone, withOthers }) => {
    const cells = measures.map(
      ({ field, exact }) => html`<td>${exact(alone[field])}<small>${exact(withOthers[field])}</small></td>`,
    );
    return html`<tr><th scope="row">${inUnit(threshold, value)}</th>${cells}</tr>`;
  });
  return html`<details><summary>Numbers</summary><div class="scroll"><table class="numbers">
    <caption>Alone, and below it with the others</caption>
    <thead><tr><th>Value</th><th>Purges</th><th>Time out</th><th>Avoided</th></tr></thead><tbody>${rows}</tbody>
  </table></div></details>`;
}
