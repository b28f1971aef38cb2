import { expect, test } from "vitest";
import { SplitClasses } from "../src/split-classes.ts";

test("a split class is told once, ends five minutes after either daemon last counted it, and can come back", () => {
  const warnings = [];
  const split = new SplitClasses({ log: (_level, _message, { classes }) => warnings.push(classes) });
  const SPY = ["ACME", "SPY"];
  split.noteOwn([SPY, ["ACME", "QQQ"]], 0);
  split.noteOther("b", [SPY, ["OTHER", "QQQ"]], 0);
  split.noteOwn([SPY], 200_000);
  split.expire(300_000);
  expect([split.countWith("b"), warnings]).toEqual([1, [[{ group: "ACME", class: "SPY" }]]]);
  split.expire(300_001);
  expect(split.countWith("b")).toBe(0);
  split.noteOther("b", [SPY], 300_002);
  expect([split.countWith("b"), warnings.length]).toEqual([1, 2]);
});
