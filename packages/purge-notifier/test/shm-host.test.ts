import { configure } from "@quoteguard/core/intake/configure";
import { Intake } from "@quoteguard/core/intake/intake";
import { Directory, Space } from "@quoteguard/core/records/directory";
import { Rules } from "@quoteguard/core/rules/rules";
import { expect, test } from "vitest";
import { BlocksInForce, Needs } from "../src/blocks-in-force.ts";
import { ShmHost } from "../src/shm/subscriber.ts";

test("a client is never shown a blocked root in a class that its blocks have not reached", () => {
  const directory = new Directory();
  const blocks = new BlocksInForce(directory);
  const host = new ShmHost(directory, blocks);
  const sink = {
    notify: (notice) => blocks.notify(notice),
    observe(records, at) {
      blocks.observe(records, at);
      host.observe(records, at);
    },
  };
  const rules = new Rules(sink, directory);
  const thresholds = { periodMs: 1000, volume: 100 };
  const intake = new Intake({ thresholds });
  const decide = () => {
    rules.decideAll(intake.sequencer.batch);
    intake.sequencer.batch.clear();
  };
  const badges = ["MM01", "MM02"];
  for (const badge of badges) {
    intake.submit({ time: "2026-03-02T14:30:00Z", badge, series: "SPXW301220C05000000", side: "buy", quantity: 101 });
  }
  decide();

  const shown = [];
  host.memories.add({
    bindRoot(root) {
      if (directory.names(Space.Root)[root] !== "SPXW") return;
      const optionsClass = directory.classOfRoot[root];
      const needs = badges.map((badge) => blocks.needs(directory.find(Space.Badge, badge), optionsClass));
      shown.push([directory.className(optionsClass), ...needs]);
    },
  });
  for (const classes of [{ SPX: ["SPX", "SPXW"] }, {}]) {
    configure(intake.sequencer, { thresholds, classes });
    decide();
  }
  expect(shown).toEqual([
    ["SPX", Needs.Reentry, Needs.Reentry],
    ["SPXW", Needs.Reentry, Needs.Reentry],
  ]);
});
