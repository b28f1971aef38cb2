import { describe, expect, test } from "vitest";
import { Fold, KEPT_TRIGGERS } from "../../src/rules/multi-trigger/cluster/fold.ts";

/** Entries of ACME, each from the node and at the millisecond that it names. */
function folding() {
  const fold = new Fold();
  let event = 0;
  const take = (node, ms, body) => {
    const time = { seconds: 1_800_000_000 + Math.floor(ms / 1000), nanos: (ms % 1000) * 1e6 };
    return fold.take({ node, journal: "j" }, { ...time, event: ++event, part: 0, group: "ACME", solo: false, ...body });
  };
  const trigger = (node, ms, triggers = 1) =>
    take(node, ms, { type: "trigger", badge: "MM01", class: "SPY", setting: { periodMs: 1000, triggers } }).group;
  return { fold, take, trigger };
}

describe("triggers count at their own times", () => {
  test.each([
    [0, 999, true],
    [0, 1000, false],
    [999, 0, true],
    [1000, 0, false],
  ])("one at %i ms and then one at %i ms lock: %s", (first, second, locks) => {
    const { trigger } = folding();
    trigger("a", first);
    expect(trigger("b", second).lock !== undefined).toBe(locks);
  });

  test("a late one completes a window that ended minutes ago", () => {
    const { trigger } = folding();
    for (const ms of [0, 900, 600_000]) expect(trigger("a", ms, 2).lock).toBeUndefined();
    expect(trigger("b", 500, 2).lock).toMatchObject({ reason: "multi-trigger", triggers: 3, node: "b" });
  });

  test("late ones that were far apart do not lock by arriving together, nor push out the present ones", () => {
    const { trigger } = folding();
    trigger("a", 10_000_000);
    for (let index = 0; index < 3 * KEPT_TRIGGERS; index++) expect(trigger("b", index * 2000).lock).toBeUndefined();
    const group = trigger("a", 10_000_001);
    expect(group.lock.triggers).toBe(2);
    expect(group.triggers).toHaveLength(KEPT_TRIGGERS);
  });

  test("the setting of an event stands above that of a file, and a longer period brings nothing back", () => {
    const { take, trigger } = folding();
    trigger("a", 0);
    take("a", 1500, { type: "multi-trigger", setting: { periodMs: 5000, triggers: 1 } });
    expect(trigger("b", 2000, 9).lock).toBeUndefined();
    expect(trigger("b", 6000, 9).lock.triggers).toBe(2);
  });
});

test("a staff re-entry lifts only what its daemon had seen, or had done itself", () => {
  const { fold, take } = folding();
  const reenter = (node, ms, seen) => take(node, ms, { type: "staff-reenter", seen }).isVoid;
  take("a", 1, { type: "kill" });
  take("b", 2, { type: "kill" });
  expect([reenter("a", 3, 1), reenter("b", 4, 0), reenter("b", 5, 1)]).toEqual([true, true, false]);
  expect(reenter("a", 6, fold.position)).toBe(true);
});
