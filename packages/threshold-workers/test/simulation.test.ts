// The real stages, journal and follower on one thread, stepped in a seeded order. To run other seeds:
//   SIMULATION_SEEDS=1000-2000 npx vitest run simulation

import { configure } from "@quoteguard/core/intake/configure";
import { EventReader } from "@quoteguard/core/intake/event-reader";
import { Intake } from "@quoteguard/core/intake/intake";
import { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import { Directory } from "@quoteguard/core/records/directory";
import { Flag } from "@quoteguard/core/records/layout";
import { readTotals } from "@quoteguard/core/rules/merge/tally";
import { restore } from "@quoteguard/daemon/journal/restore";
import { createLineOutput, LineReader } from "@quoteguard/daemon/pipeline/line-reader";
import { notifierStages } from "@quoteguard/daemon/pipeline/notifier-stages";
import { createWiring } from "@quoteguard/daemon/pipeline/wiring";
import { Router } from "@quoteguard/feed-adapter/router";
import { Follower } from "@quoteguard/journal/follower";
import { Replica } from "@quoteguard/journal/replica";
import { JournalWriter } from "@quoteguard/journal/writer";
import { LineNotifier } from "@quoteguard/purge-notifier/line-notifier";
import { expect, test } from "vitest";
import { firmWideDay, generatedDay, seeded } from "../../core/test/model/generated-day.ts";
import { play } from "../../core/test/model/play.ts";
import { SlowModel } from "../../core/test/model/slow-model.ts";
import { MemoryDisk } from "../../journal/test/memory-disk.ts";
import { readBack } from "../../journal/test/support.ts";

class Killed extends Error {}

/** One life of the daemon, with a shard count and a ring size of its own. Only the disk outlives it. */
class Life {
  sequencer = new Sequencer();
  reader = new EventReader(this.sequencer);
  received = [];
  stalledUntil = new Map();
  ticks = 0;

  constructor(random, disk) {
    const wiring = createWiring({
      shards: random.int(1, 5),
      ringCapacity: random.pick([1, 2, 4, 16]),
      layout: "compact",
    });
    const output = { ...createLineOutput(wiring), withSeq: true };
    const directory = new Directory();
    const lines = new LineReader(output);
    const subscriber = { step: () => this.receive() };
    Object.assign(this, { random, disk, lines, tally: new Float64Array(wiring.tally), relays: 0 });
    this.router = new Router(this.sequencer.batch, wiring);
    this.stages = [this.router, ...notifierStages(wiring, directory, new LineNotifier(output, directory)), subscriber];
  }

  async start(config, syncEveryBatch) {
    const { sequencer, disk } = this;
    const relay = sequencer.relay.bind(sequencer);
    sequencer.relay = (code) => ++this.relays && relay(code);
    const clock = { seconds: 0, tick() {}, moveTo() {} };
    const feed = { sequencer, clock, reporter: { log() {} }, flush: () => false, drained: async () => this.settle() };
    const end = await restore(disk, feed);
    const onFailure = () => {
      throw new Killed();
    };
    this.router.store = new JournalWriter(disk, end, { segmentBytes: 4096, syncEveryBatch, onFailure });
    this.stages.push(new Follower(disk, new Replica(), { retainBytes: 50_000 }));
    sequencer.flags = 0;
    configure(sequencer, config);
    sequencer.expectDelays();
    sequencer.flags = Flag.Numbered;
  }

  /** Steps one stage, unless it is stalled. Now and then a stage stalls for long enough to fill every ring. */
  tick() {
    const stage = this.random.pick(this.stages);
    if (this.random.chance(0.002)) this.stalledUntil.set(stage, this.ticks + this.random.int(10, 500));
    if (++this.ticks > (this.stalledUntil.get(stage) ?? 0)) stage.step();
  }

  settle() {
    this.sequencer.relay(0);
    const deadline = this.ticks + 2_000_000;
    while (this.lines.relays < this.relays) {
      if (this.ticks > deadline) throw new Error("the stages are deadlocked");
      this.tick();
    }
    this.receive();
  }

  receive() {
    this.received.push(...(this.lines.read()?.toString().split("\n").slice(0, -1) ?? []));
  }
}

function hashOfSteadyState(config, events) {
  const [intake, replica] = [new Intake(config), new Replica()];
  intake.sequencer.expectDelays();
  for (const event of events) play(intake.reader, event);
  replica.apply(intake.sequencer.batch);
  return replica.hash();
}

async function simulate(seed, seen) {
  const random = seeded(seed);
  const { config, events } = seed % 3 === 0 ? generatedDay(seed, 600) : firmWideDay(seed, 600, { delays: true });
  const model = new SlowModel(config);
  const expected = events.flatMap((event) => model.submit(event)).map((line, index) => ({ ...line, seq: index + 1 }));
  let disk = new MemoryDisk();
  let lastNotified = 0;

  for (let isDone = false; !isDone; ) {
    const life = new Life(random, disk);
    const losesPower = random.chance(0.3);
    await life.start(config, losesPower);
    let next = readTotals(life.tally).events;
    expect(next, "every event that was notified is restored").toBeGreaterThanOrEqual(lastNotified);
    // The disk takes so many more bytes, and the process dies in the middle of the write that passes them.
    disk.room = random.chance(0.5) ? random.int(0, 30_000) : Infinity;
    try {
      for (const killedAt = life.ticks + random.int(1, 10_000); next < events.length; life.tick()) {
        if (life.ticks >= killedAt) throw new Killed();
        if (life.router.backlog < 8 && random.chance(0.1)) play(life.reader, events[next++]);
      }
      life.settle();
      expect(readTotals(life.tally)).toMatchObject({ ...model.totals, notifications: expected.length });
      isDone = true;
    } catch (error) {
      if (!(error instanceof Killed) && disk.room > 0) throw error;
      seen[disk.room === 0 ? "tornWrites" : "kills"]++;
    }
    const first = life.received.length > 0 ? JSON.parse(life.received[0]).seq : 1;
    const due = expected.slice(first - 1, first - 1 + life.received.length);
    expect(life.received).toEqual(due.map((line) => JSON.stringify(line)));
    lastNotified = Math.max(lastNotified, due.at(-1)?.event ?? 0);
    // What earlier lives wrote without syncing has long reached the disk by the time that the power next fails.
    disk = losesPower ? disk.afterPowerLoss() : disk.clone();
    for (const name of disk.list()) disk.sync(name);
  }
  const { hash, start } = readBack(disk);
  expect(hash).toBe(hashOfSteadyState(config, events));
  if (start > 1) seen.snapshots++;
}

const [FIRST, LAST = FIRST] = (process.env.SIMULATION_SEEDS ?? "1-25").split("-").map(Number);

test("through stalls, kills, torn writes and power losses, the stages say what the slow model says", {
  timeout: 0,
}, async () => {
  const seen = { kills: 0, tornWrites: 0, snapshots: 0 };
  for (let seed = FIRST; seed <= LAST; seed++) {
    await simulate(seed, seen).catch((error) => {
      error.message = `SIMULATION_SEEDS=${seed}: ${error.message}`;
      throw error;
    });
  }
  if (LAST - FIRST >= 10) expect(Math.min(...Object.values(seen))).toBeGreaterThan(0);
});
