import { expect, test } from "vitest";
import { BrokenLines } from "../src/ports/lines/broken-line.ts";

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

const cluesIn = (line) => new BrokenLines().cluesIn(Buffer.from(line), true);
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

test("the id of one fill, which may be a duplicate, does not stand for another in the same line", () => {
  const cut = JSON.stringify(FILL).slice(0, -1);
  const other = JSON.stringify({ ...FILL, id: undefined });
  expect([cut, cut + other, `${cut},${other.slice(1, -1)}`].map((line) => cluesIn(line).id)).toEqual([
    "F1",
    undefined,
    undefined,
  ]);
});

test("a broken line whose fills all name their badges casts no doubt on other badges", () => {
  const nested = JSON.stringify({ badge: "MM01", extra: { desk: 1 }, series, side: "buy", quantity: 5 });
  for (const next of ["", ...OTHERS]) expect(cluesIn(nested.slice(0, -1) + next).hasNamelessFill, next).toBe(false);
});

test("a long line casts doubt on the same badges wherever it is cut into pieces", () => {
  const [gap, pieceBytes] = [" ".repeat(1500), 256];
  const named = JSON.stringify({ ...FILL, badge: "MÜ01" });
  const nameless = JSON.stringify({ ...FILL, badge: undefined });
  const start = '{"badge":"MÜ01",';
  const lines = [
    [named.repeat(15), false],
    [`${start}${gap}"series":"${series}",${gap}"side":"buy"}`, false],
    [named.repeat(5) + nameless + named.repeat(5), true],
    [start + gap + nameless + gap, true],
    [`${start}${gap}"badge":null${gap}`, true],
    [`${start}${gap}"series":"${series}"}${gap}${nameless.slice(1)}`, true],
  ];
  const broken = new BrokenLines();
  for (const [line, isNameless] of lines) {
    for (let shift = 0; shift < pieceBytes; shift++) {
      const bytes = Buffer.from(" ".repeat(shift) + line);
      const clues = [];
      for (let at = 0; at < bytes.length; at += pieceBytes)
        clues.push(broken.cluesIn(bytes.subarray(at, at + pieceBytes), at + pieceBytes >= bytes.length));
      const found = [new Set(clues.flatMap(({ badges }) => badges)), clues.some((each) => each.hasNamelessFill)];
      expect(found, bytes.toString()).toEqual([new Set(["MÜ01"]), isNameless]);
    }
  }
});
