import { COUNTERS } from "@quoteguard/core/model/counters";
import type { AnyLimits } from "@quoteguard/core/model/loosening";

const NUMBER = new Intl.NumberFormat("en-US", { maximumFractionDigits: 4 });
const FIELDS = [...COUNTERS.map(({ name }) => name), "contractLimit", "triggers"] as const;

/** Such as `volume 500, vega 300 in 1,000 ms`, for the commands and the console. */
export function limitsInWords(limits: AnyLimits | null): string {
  if (limits === null) return "none";
  const named = FIELDS.flatMap((field) =>
    limits[field] === undefined ? [] : `${field} ${NUMBER.format(limits[field])}`,
  );
  const period = limits.periodMs === undefined ? "" : ` in ${NUMBER.format(limits.periodMs)} ms`;
  return `${named.join(", ")}${period}${limits.netting === "every-period" ? ", every-period" : ""}`;
}
