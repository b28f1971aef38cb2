import type { VenueSummary } from "@quoteguard/venue/tally";
import { printable } from "../output/table.ts";

/** MRX Options 3, Section 10(c)(1)(D). */
const REVIEW_PERCENTAGE = 40;

/** What traded, and what each badge's quotes took on: with `unprotected`, beside what they would without thresholds. */
export function summarise(events: number, summary: VenueSummary, unprotected: VenueSummary | undefined): string {
  const { trades, contracts, shares, fiveOrFewerContracts, fiveOrFewerPercentage } = summary;
  const volume = `${figure(contracts)} contracts${shares > 0 ? `, ${figure(shares)} shares` : ""}`;
  const lines = [`Events      ${figure(events)}`, `Trades      ${figure(trades)} (${volume})`];
  if (contracts > 0) {
    const review =
      fiveOrFewerPercentage > REVIEW_PERCENTAGE ? `, which is over the review's ${REVIEW_PERCENTAGE}%` : "";
    const share = `${fiveOrFewerPercentage.toFixed(2)}% of the volume${review}`;
    lines.push(`5 or fewer  ${figure(fiveOrFewerContracts)} contracts to Primary Market Makers (${share})`);
  }
  if (summary.badges.length > 0) lines.push("", ...badgeTable(summary, unprotected));
  return lines.join("\n");
}

function badgeTable({ badges }: VenueSummary, unprotected: VenueSummary | undefined): string[] {
  const without = new Map(unprotected?.badges.map((row) => [row.badge, row]));
  const extraTitles = unprotected === undefined ? [] : ["Contracts without thresholds", "Delta without thresholds"];
  const rows = [
    ["Badge", "Purges", "Contracts", "Delta", ...extraTitles],
    ...badges.map(({ badge, purges, contracts, delta }) => {
      const other = without.get(badge);
      const figures = [purges, contracts, delta, ...(other === undefined ? [] : [other.contracts, other.delta])];
      return [printable(badge), ...figures.map(figure)];
    }),
  ];
  const widths = rows[0].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0));
  return rows.map((row) =>
    row.map((cell, i) => (i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))).join("  "),
  );
}

function figure(value: number): string {
  return value.toLocaleString("en-US");
}
