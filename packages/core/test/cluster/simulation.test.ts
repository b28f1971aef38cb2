import { Random } from "@quoteguard/venue/random";
import { expect, test } from "vitest";
import { writeStart, writeUpdate } from "../../src/intake/cluster/write-update.ts";
import { configure } from "../../src/intake/configure.ts";
import { EventReader } from "../../src/intake/event-reader.ts";
import { Sequencer } from "../../src/intake/sequencer/sequencer.ts";
import { EntryWord } from "../../src/records/cluster-layout.ts";
import { Space } from "../../src/records/directory.ts";
import { Flag, Size, Word } from "../../src/records/layout.ts";
import { Tally } from "../../src/rules/merge/tally.ts";
import { Fold } from "../../src/rules/multi-trigger/cluster/fold.ts";
import { readEntry } from "../../src/rules/multi-trigger/cluster/read-entry.ts";
import { catchUp, updateAfter } from "../../src/rules/multi-trigger/cluster/update.ts";
import { Rules } from "../../src/rules/rules.ts";
import { snapshot } from "../../src/snapshot.ts";

/** Three daemons and a stream in one thread. A seed decides what happens where, and what is delayed or repeated. */

const START_SECONDS = 1_800_000_000;
const SETTINGS = {
  thresholds: { periodMs: 1000, volume: 1 },
  groups: { ACME: { badges: ["MM01"], multiTrigger: { periodMs: 1000, triggers: 3 } } },
};

class Daemon {
  /** Undefined while it is cut off. */
  fold = undefined;
  read = 0;

  constructor(node, stream) {
    this.self = { node, journal: node };
    this.stream = stream;
    this.boot();
    this.sequencer.flags = 0;
    configure(this.sequencer, SETTINGS);
    this.begin(0);
  }

  boot() {
    this.sequencer = new Sequencer();
    this.rules = new Rules({ notify() {} });
    this.reader = new EventReader(this.sequencer, { live: true });
  }

  begin(ms) {
    this.write(ms, () => writeStart(this.sequencer, this.self.journal));
  }

  write(ms, write) {
    const { sequencer } = this;
    sequencer.flags = Flag.Numbered;
    sequencer.advance(START_SECONDS + Math.floor(ms / 1000), (ms % 1000) * 1e6);
    write();
    for (let at = 0; at < sequencer.batch.end; at += Size.Words) this.rules.decide(sequencer.batch.records, at);
    sequencer.batch.clear();
  }

  restart(ms) {
    const bytesOf = ({ records, end }) => Buffer.from(records.bytes.subarray(0, end * 4)).toString("hex");
    const stored = snapshot(this.sequencer.state, this.rules);
    this.boot();
    for (let at = 0; at < stored.end; at += Size.Words) {
      this.sequencer.state.observe(stored.records, at);
      this.rules.decide(stored.records, at);
    }
    expect(bytesOf(snapshot(this.sequencer.state, this.rules))).toBe(bytesOf(stored));
    this.fold = undefined;
    this.begin(ms);
  }

  /** Sends all that has not come back, so the stream is full of repeats. */
  send() {
    const { directory, member } = this.rules.merge;
    const { records, end } = member.outbox.entries;
    for (let at = 0; this.fold !== undefined && at < end; at += Size.Words) {
      const group = directory.groupName(records.words[at + Word.Owner]);
      const badge = directory.names(Space.Badge)[records.words[at + EntryWord.Badge]];
      const names = { group, user: "", badge, class: directory.className(records.words[at + Word.Class]) };
      this.stream.push({ from: this.self, entry: readEntry(records, at, names) });
    }
  }

  receive(ms, count) {
    const take = (update) => this.write(ms, () => writeUpdate(this.sequencer, update));
    if (this.fold === undefined) {
      // Through JSON, as from a checkpoint.
      this.fold = new Fold(JSON.parse(JSON.stringify(foldOf(this.stream).fold.state)));
      this.read = this.stream.length;
      take(catchUp(this.fold, "stream", this.sequencer.state.cluster, this.self));
    }
    for (const { from, entry } of this.stream.slice(this.read, this.read + count)) {
      this.read++;
      const folded = this.fold.take(from, entry);
      if (folded !== undefined) take(updateAfter(this.fold, folded, entry.type, from, this.self));
    }
  }

  get group() {
    const { lock, periodMs, allowedTriggers, triggers } = this.rules.merge.groups.state(0);
    return { lock, periodMs, allowedTriggers, triggers: triggers.totalAt(this.sequencer.state.clock, periodMs) };
  }
}

function foldOf(stream) {
  const fold = new Fold();
  return { fold, taken: stream.filter(({ from, entry }) => fold.take(from, entry)) };
}

function run(seed) {
  const random = new Random(seed);
  const stream = [];
  const daemons = ["a", "b", "c"].map((node) => new Daemon(node, stream));
  let [ms, mustEndLocked] = [0, false];
  for (let step = 0; step < 150; step++) {
    const daemon = random.pick(daemons);
    const submit = (event) => daemon.write(ms, () => daemon.reader.read(event));
    const wasLocked = daemon.group.lock !== 0;
    const roll = random.between(1, 100);
    ms += random.between(0, 60);
    if (roll <= 22) submit({ badge: "MM01", series: `R${step}X301220C00500000`, side: "buy", quantity: 2 });
    else if (roll <= 24) submit({ type: "kill", group: "ACME" });
    else if (roll <= 36) submit({ type: "staff-reenter", group: "ACME" });
    else if (roll <= 39)
      submit({ type: "multi-trigger", group: "ACME", periodMs: 1000, triggers: random.between(1, 6) });
    else if (roll <= 41) daemon.restart(ms);
    else if (roll <= 45) daemon.fold = undefined;
    else if (roll <= 70) daemon.send();
    else daemon.receive(ms, random.between(1, 12));
    // No staff re-entry may lift a kill or an own lock that came after it was asked for.
    if (roll > 24 && roll <= 36 && wasLocked) mustEndLocked = false;
    else if (roll <= 24 && (roll > 22 || (!wasLocked && daemon.group.lock !== 0))) mustEndLocked = true;
  }
  for (let round = 0; round < 3; round++) {
    for (const daemon of daemons) daemon.send();
    for (const daemon of daemons) daemon.receive(ms, Infinity);
  }
  for (const daemon of daemons) daemon.write(ms, () => {});
  return { daemons, mustEndLocked, ...foldOf(stream) };
}

test("whatever the order, every trigger counts once, all end in one state, and no race unlocks", () => {
  const endings = new Set();
  for (let seed = 1; seed <= 100; seed++) {
    const { daemons, mustEndLocked, fold, taken } = run(seed);
    const [first] = daemons;
    const trips = daemons.reduce((sum, { rules }) => sum + rules.merge.tally[Tally.Trips], 0);
    expect(taken.filter(({ entry }) => entry.type === "trigger").length, `seed ${seed}`).toBe(trips);
    for (const daemon of daemons) {
      expect(daemon.group, `seed ${seed}`).toEqual(first.group);
      expect(daemon.rules.merge.member.outbox.entries.end, `seed ${seed}`).toBe(0);
      expect(daemon.rules.merge.member.position, `seed ${seed}`).toBe(fold.position);
    }
    expect(first.group.lock !== 0, `seed ${seed}`).toBe(fold.state.groups[0].lock !== undefined);
    if (mustEndLocked) expect(first.group.lock, `seed ${seed}`).not.toBe(0);
    endings.add(first.group.lock);
  }
  expect(endings.size).toBe(3);
});
