import fc from "fast-check";
import { expect, test } from "vitest";
import { Framed, LineFramer } from "../src/ports/lines/framer.ts";
import { LiveClock } from "../src/ports/live-clock.ts";
import { digestOf, Logins } from "../src/ports/logins.ts";

const OVERSIZED = "oversized";

function frame(chunks, maxBytes) {
  const framer = new LineFramer(maxBytes);
  const lines = [];
  for (const chunk of chunks) {
    const reused = Buffer.from(chunk);
    framer.feed(reused, reused.length);
    for (let framed = framer.next(); framed !== Framed.Nothing; framed = framer.next()) {
      if (framed === Framed.Line) lines.push(framer.text());
      else if (framed === Framed.LastPiece) lines.push(OVERSIZED);
    }
    reused.fill(0);
  }
  return lines;
}

test("lines are the same in one read, split at any byte, and byte by byte", () => {
  const bytes = Buffer.from("é€😀\n\n0123456789\n0123456789X\nlast\r\n");
  const expected = ["é€😀", "", "0123456789", OVERSIZED, "last\r"];
  for (let at = 0; at <= bytes.length; at++) {
    expect(frame([bytes.subarray(0, at), bytes.subarray(at)], 10)).toEqual(expected);
  }
  expect(
    frame(
      [...bytes].map((byte) => [byte]),
      10,
    ),
  ).toEqual(expected);
});

test("any chunks give the lines of their concatenation", () => {
  const chunk = fc.string({ unit: fc.constantFrom("a", "b", "c", "\n"), maxLength: 20 });
  const property = fc.property(fc.array(chunk), (chunks) => {
    const lines = `${chunks.join("")}\n`.split("\n").slice(0, -1);
    expect(frame([...chunks, "\n"], 4)).toEqual(lines.map((line) => (line.length > 4 ? OVERSIZED : line)));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test("guesses are throttled, other users and addresses are not, and the right password still gets in", async () => {
  const account = (user) => ({ login: { user, role: "feed", badges: [], required: false }, digest: digestOf("right") });
  const logins = new Logins([account("engine"), account("other")]);
  const guesses = Array.from({ length: 100 }, (_, index) => logins.check("engine", `wrong${index}`, "a"));
  expect(await logins.check("engine", "right", "a")).toBe("throttled");
  expect(await logins.check("engine", "wrong0", "a")).toBe("throttled");
  expect(await logins.check("engine", "right", "b")).toMatchObject({ user: "engine" });
  expect(await logins.check("OTHER", "right", "a")).toMatchObject({ user: "other" });
  expect((await Promise.all(guesses)).filter((result) => result === "denied").length).toBeLessThan(15);
  expect(await logins.check("engine", "right", "a")).toMatchObject({ user: "engine" });
  expect(await logins.check("nobody", "right", "a")).toBe("denied");
});

test("the live clock follows the monotonic clock, from the journal's end if that is later than now", () => {
  const before = process.hrtime.bigint();
  const clock = new LiveClock();
  const seconds = (2 ** 31 + 5) | 0;
  clock.moveTo(seconds, 999_999_999);
  clock.moveTo(1, 0);
  clock.tick();
  const elapsed = (clock.seconds - seconds) * 1e9 + clock.nanos - 999_999_999;
  expect(elapsed).toBeGreaterThan(0);
  expect(elapsed).toBeLessThan(Number(process.hrtime.bigint() - before));
  expect(clock.nanos).toBeLessThan(999_999_999);
});
