import { expect, test } from "vitest";
import { Kind, Word } from "../../src/records/layout.ts";
import { RecordBatch } from "../../src/records/records.ts";
import { Member } from "../../src/rules/multi-trigger/cluster/member.ts";
import { MultiTriggerThreshold } from "../../src/rules/multi-trigger/multi-trigger.ts";

const NOW = 1_800_000_000;

test.each([
  [0, true],
  [4, false],
])("after a re-entry, an unsent trigger that was %i s old locks with one 2 s later: %s", (age, locks) => {
  const group = Object.assign(new MultiTriggerThreshold(), { periodMs: 5000, allowedTriggers: 1, lock: 0 });
  const member = new Member({ state: () => group }, undefined, new Float64Array(64), undefined);
  member.isMember = true;
  const batch = new RecordBatch(1);
  const at = batch.append(Kind.ClusterRecount, 0, 0);
  batch.records.words[at + Word.Seconds] = NOW;
  member.shareTrigger(0, NOW - age, 0, batch.records.words, at);
  member.decide(Kind.ClusterRecount, batch.records, at);
  expect(group.count(NOW + 2, 0)).toBe(locks);
});
