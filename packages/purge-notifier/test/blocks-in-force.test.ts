import { Intake } from "@quoteguard/core/intake/intake";
import { Directory, Space } from "@quoteguard/core/records/directory";
import { Id } from "@quoteguard/core/records/layout";
import { Rules } from "@quoteguard/core/rules/rules";
import { Block, Book } from "@quoteguard/core/rules/thresholds/rows";
import { snapshot } from "@quoteguard/core/snapshot";
import { expect, test } from "vitest";
import { generatedDay } from "../../core/test/model/generated-day.ts";
import { BlocksInForce, Needs } from "../src/blocks-in-force.ts";

/** The rules, the blocks that follow them, and a copy of those that is kept from `onChange` alone, as a client's is. */
function follow() {
  const directory = new Directory();
  const blocks = new BlocksInForce(directory);
  const copies = new Map();
  const block = (badge, optionsClass, needs) => {
    if (optionsClass === Id.All || !copies.has(badge)) copies.set(badge, new Map());
    copies.get(badge).set(optionsClass, needs);
  };
  blocks.onChange = (badge, optionsClass) => blocks.tell(badge, optionsClass, { block });
  const copied = (badge, id) => copies.get(badge)?.get(id) ?? copies.get(badge)?.get(Id.All) ?? Needs.Nothing;
  return { directory, blocks, copied, rules: new Rules(blocks, directory) };
}

const NEEDS_OF_BLOCK = { [Block.UntilReentry]: Needs.Reentry, [Block.UntilDecrement]: Needs.Decrement };

function needsByTheRules({ shard: { books }, merge }, badge, optionsClass) {
  if (merge.groups.locked[badge]) return Needs.StaffReentry;
  const book = books.book(badge, optionsClass);
  return NEEDS_OF_BLOCK[books.rows.words[book + Book.Block]] ?? Needs.Nothing;
}

function table(directory, needs) {
  const ids = (space) => [...directory.names(space).keys()];
  return ids(Space.Badge).flatMap((badge) => ids(Space.Class).map((optionsClass) => needs(badge, optionsClass)));
}

test("the blocks in force are those of the rules after every event, and after a restart from a snapshot", () => {
  const seen = new Set();
  for (let seed = 1; seed <= 12; seed++) {
    const { config, events } = generatedDay(seed, 500);
    if (seed % 2 === 0) config.groups.ACME.thresholds = { periodMs: 50, volume: 20 };
    const intake = new Intake(config);
    const live = follow();
    for (const [index, event] of events.entries()) {
      intake.submit(event);
      live.rules.decideAll(intake.sequencer.batch);
      intake.sequencer.batch.clear();
      const followers = [live];
      if (index % 100 === 99) {
        followers.push(follow());
        followers[1].rules.decideAll(snapshot(intake.sequencer.state, live.rules));
      }
      const expected = table(live.directory, (badge, id) => needsByTheRules(live.rules, badge, id));
      for (const needs of expected) seen.add(needs);
      for (const { blocks, copied } of followers) {
        for (const needs of [blocks.needs.bind(blocks), copied]) {
          expect(table(live.directory, needs).join(), `seed ${seed}, event ${index}`).toBe(expected.join());
        }
      }
    }
  }
  expect(seen.size).toBe(4);
});
