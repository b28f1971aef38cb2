import type { Step } from "./load.ts";

const WIDTH = 860;
const HEIGHT = 440;
const LEFT = 70;
const RIGHT = 630;
const TOP = 60;
const BOTTOM = 390;
/** The axis of percentiles is stretched toward the tail: each nine takes the same width. */
const NINES = 4;
const PERCENTILE_LABELS = ["0", "90", "99", "99.9", "99.99"];
const POINTS = 160;
/** Okabe and Ito's colours, each with its own dashes. */
const STROKES = [
  ["#0072b2", ""],
  ["#009e73", "8 3"],
  ["#e69f00", "2 3"],
  ["#d55e00", "12 3 2 3"],
  ["#cc79a7", "5 5"],
  ["#56b4e9", "16 4"],
  ["#000000", "1 5"],
];

const text = (x: number, y: number, anchor: string, words: string): string =>
  `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" text-anchor="${anchor}">${words}</text>`;
const rule = (path: string): string => `<path d="${path}" stroke="#ddd"/>`;

function durationLabel(powerOfTenNs: number): string {
  return `${10 ** (powerOfTenNs % 3)} ${["ns", "µs", "ms", "s"][Math.floor(powerOfTenNs / 3)]}`;
}

/** Latency by percentile as an SVG, with a line for each rate. A line ends where its samples run out. */
export function percentilePlot(title: string, steps: readonly Step[]): string {
  const measured = steps.filter(({ latency }) => latency.totalCount > 0);
  const powerAt = ({ latency }: Step, nines: number): number =>
    Math.log10(Math.max(latency.getValueAtPercentile(100 * (1 - 10 ** -nines)), 100));
  const lowest = Math.floor(Math.min(3, ...measured.map((step) => powerAt(step, 0))));
  const highest = Math.ceil(Math.max(5, ...measured.map((step) => powerAt(step, NINES))));
  const x = (nines: number): number => LEFT + ((RIGHT - LEFT) * nines) / NINES;
  const y = (power: number): number => BOTTOM - ((BOTTOM - TOP) * (power - lowest)) / (highest - lowest);

  const parts = PERCENTILE_LABELS.flatMap((label, nines) => [
    rule(`M${x(nines)} ${TOP}V${BOTTOM}`),
    text(x(nines), BOTTOM + 18, "middle", `${label}%`),
  ]);
  for (let power = lowest; power <= highest; power++) {
    parts.push(
      rule(`M${LEFT} ${y(power).toFixed(1)}H${RIGHT}`),
      text(LEFT - 8, y(power) + 4, "end", durationLabel(power)),
    );
  }
  for (const [index, step] of measured.entries()) {
    const [colour, dashes] = STROKES[index % STROKES.length];
    const stroke = `fill="none" stroke="${colour}" stroke-width="2" stroke-dasharray="${dashes}"`;
    const last = Math.min(NINES, Math.log10(step.latency.totalCount));
    const points = Array.from({ length: POINTS + 1 }, (_, point) => (last * point) / POINTS).map(
      (nines) => `${x(nines).toFixed(1)},${y(powerAt(step, nines)).toFixed(1)}`,
    );
    const row = TOP + 24 + (measured.length - 1 - index) * 22;
    parts.push(
      `<polyline points="${points.join(" ")}" ${stroke}/>`,
      `<path d="M${RIGHT + 20} ${row - 4}h44" ${stroke}/>`,
      text(
        RIGHT + 72,
        row,
        "start",
        `${step.offered.toLocaleString("en-US")}${step.isSaturated ? " (saturated)" : ""}`,
      ),
    );
  }
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13" role="img">
<title>${title}</title>
<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>
<g font-size="15">${text(LEFT, 32, "start", title)}</g>
${text(RIGHT + 20, TOP, "start", "Events offered a second")}
${text((LEFT + RIGHT) / 2, BOTTOM + 40, "middle", "Percentile")}
${parts.join("\n")}
</svg>
`;
}
