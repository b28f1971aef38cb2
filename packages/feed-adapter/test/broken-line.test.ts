import { expect, test } from "vitest";
import { cluesIn } from "../src/ports/lines/broken-line.ts";

const series = "SPY301220C00500000";
const FILL = { type: "execution", id: "F1", side: "buy", quantity: 5, series, badge: "MM01" };
const OTHERS = [
  { type: "execution", badge: "MM02", series, side: "buy", quantity: 5, id: "F2" },
  { type: "quote", badge: "MM02", series, bidSize: 5, askSize: 5 },
  { type: "reenter", badge: "MM02", class: "SPY" },
  { type: "greeks", series, delta: 0.5, vega: 0.1 },
  { type: "order-cancel", participant: "P1", id: "O1" },
  { type: "sync" },
].map((event) => JSON.stringify(event));

const suspects = ({ badges, hasNamelessFill }, badge) => hasNamelessFill || badges.includes(badge);

test("a fill that is cut short is noticed, whatever line it has run into and in whatever order its fields are", () => {
  const entries = Object.entries(FILL);
  for (const first of entries.keys()) {
    const line = JSON.stringify(Object.fromEntries([...entries.slice(first), ...entries.slice(0, first)]));
    for (let length = 1; length < line.length; length++) {
      const cut = line.slice(0, length);
      if (!suspects(cluesIn(cut), "MM01")) continue;
      for (const next of OTHERS) {
        const clues = cluesIn(cut + next);
        expect(suspects(clues, "MM01"), cut + next).toBe(true);
        expect([undefined, "F1"], cut + next).toContain(clues.id);
      }
    }
  }
});

test("a broken line whose fills all name their badges casts no doubt on other badges", () => {
  const nested = JSON.stringify({ badge: "MM01", extra: { desk: 1 }, series, side: "buy", quantity: 5 });
  for (const next of ["", ...OTHERS]) expect(cluesIn(nested.slice(0, -1) + next).hasNamelessFill, next).toBe(false);
});
