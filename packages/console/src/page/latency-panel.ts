import type { LatencyPoint } from "@quoteguard/protocols/admin/status";
import uPlot from "uplot";
import { h, patch } from "./dom.ts";
import { micros, type WallClock } from "./format.ts";
import { empty, Panel } from "./widgets.ts";

const FEW_POINTS = 5;
const LEAST_SPAN_SECONDS = 60;

/** Percentiles of the time from reading an execution to its decision, on a logarithmic scale. */
export class LatencyPanel extends Panel {
  private readonly chart: HTMLElement = h("div", { class: "chart", role: "img" });
  private readonly nothing: HTMLElement = empty("No executions to measure");
  private readonly plot: uPlot;
  private points: LatencyPoint[] = [];

  constructor(clock: WallClock) {
    super("latency", "Latency");
    this.body.append(this.chart, this.nothing);
    const colour = (name: string) => (): string => getComputedStyle(this.element).getPropertyValue(name);
    const axis = {
      stroke: colour("--faint"),
      font: `11px ${getComputedStyle(document.body).fontFamily}`,
      grid: { stroke: colour("--line"), width: 1 },
      ticks: { show: false },
    };
    // A lone measurement makes no line.
    const dots = { size: 4, show: (): boolean => this.points.filter(({ p50 }) => p50 !== null).length <= FEW_POINTS };
    const options: uPlot.Options = {
      width: 0,
      height: 0,
      padding: [12, 26, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false }, points: { show: false } },
      scales: {
        x: { range: (_, min, max) => [Math.min(min, max - LEAST_SPAN_SECONDS), max] },
        y: { distr: 3, range: (_, min, max) => uPlot.rangeLog(min || 10, max || 1000, 10, true) },
      },
      axes: [
        { ...axis, size: 26, gap: 9, space: 80, values: (_, times) => times.map((time) => clock.at(time * 1000)) },
        {
          ...axis,
          size: 54,
          splits: (_, __, min, max) => powersOfTen(min, max),
          filter: (_, splits) => splits,
          values: (_, splits) => splits.map(micros),
        },
      ],
      series: [
        {},
        { stroke: colour("--accent"), width: 1.5, points: dots, spanGaps: true },
        { stroke: colour("--muted"), width: 1.25, dash: [4, 3], points: dots, spanGaps: true },
      ],
      hooks: { setCursor: [() => this.describe()] },
    };
    this.plot = new uPlot(options, [[], [], []], this.chart);
    new ResizeObserver(() =>
      this.plot.setSize({ width: this.body.clientWidth, height: this.body.clientHeight }),
    ).observe(this.body);
  }

  show(points: LatencyPoint[]): void {
    this.points = points;
    const measured = points.some((point) => point.p50 !== null);
    this.chart.hidden = !measured;
    this.nothing.hidden = measured;
    this.plot.setData([points.map(({ time }) => time), points.map(({ p50 }) => p50), points.map(({ p99 }) => p99)]);
    this.describe();
  }

  /** The legend gives the point under the pointer, or else the latest. */
  private describe(): void {
    const point = this.points[this.plot?.cursor.idx ?? -1] ?? this.points.findLast(({ p50 }) => p50 !== null);
    const [p50, p99] = [point?.p50, point?.p99].map((value) => (typeof value === "number" ? micros(value) : "–"));
    patch(this.note, h("span", { class: "series" }, `p50 ${p50}`), h("span", { class: "series dashed" }, `p99 ${p99}`));
    this.chart.ariaLabel = `Latency over the last minutes: now p50 ${p50}, p99 ${p99}`;
  }
}

function powersOfTen(min: number, max: number): number[] {
  const first = Math.ceil(Math.log10(min));
  return Array.from({ length: Math.floor(Math.log10(max)) - first + 1 }, (_, step) => 10 ** (first + step));
}
