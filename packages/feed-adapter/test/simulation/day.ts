import { whyNoSystemCalls } from "@quoteguard/system/libc";
import { seeded } from "../../../core/test/model/generated-day.ts";
import { MemoryDisk } from "../../../journal/test/memory-disk.ts";
import { loop } from "./event-loop.ts";
import { Life } from "./life.ts";
import { SERIES, TIMEOUT_MS } from "./peer.ts";
import { LinesPeer, ShmPeer, SqfPortPeer } from "./port-peers.ts";
import { DropCopy, SqfHost } from "./upstream-peers.ts";

export const MORNING = Date.parse("2026-03-02T14:30:00.300Z");
/** By four seconds, in New York. */
export const BEFORE_MIDNIGHT = Date.parse("2026-03-03T04:59:56.000Z");
/** Faults begin once every session is under way, and trading goes on a little after the last. */
const [FIRST_FAULT_MS, LAST_FAULT_MS, TRADING_MS] = [1200, 6000, 7000];
/** A badge's quiet trading stays within `THRESHOLDS`, unless two seconds of it are squeezed into one period. */
const QUIET = { everyMs: 250, least: 12, most: 16 };
const SWEEP = [40, 40, 40];

const keyOf = ({ badge, id, series, side, quantity }) => `${badge} ${id} ${side} ${quantity} ${series}`;

/** Some seconds of trading on every kind of source, with up to twelve faults. Every tenth seed has none. */
export class Day {
  disk = new MemoryDisk();
  life = undefined;
  /** Until then the daemon is stopped, or is down if it has no `life`. */
  absentUntilMs = 0;
  /** How often each fill was counted. */
  counts = new Map();
  /** Each has its `reasons`, and the time at which its badge re-entered. */
  purges = [];
  sweeps = [];
  /** The names of the faults that have happened. */
  faults = [];
  lines = [];
  lastSeq = 0;
  lastNumber = 0;
  dueMs = new Map();

  constructor(seed, dataDir) {
    const random = seeded(seed);
    Object.assign(loop, { nowMs: 0, epochMs: random.pick([MORNING, MORNING, BEFORE_MIDNIGHT]) });
    const kinds = [LinesPeer, SqfPortPeer, DropCopy, SqfHost, ...(whyNoSystemCalls() ? [] : [ShmPeer])];
    const faultTimes = Array.from({ length: seed % 10 === 0 ? 0 : random.int(1, 12) }, () =>
      random.int(FIRST_FAULT_MS, LAST_FAULT_MS),
    );
    Object.assign(this, { random, dataDir, faultTimes: faultTimes.sort((a, b) => a - b) });
    this.peers = kinds.map((Kind) => new Kind(random));
    // Half of the days have all their faults on one source, so that these meet.
    this.victims = random.chance(0.5) ? [random.pick(this.peers)] : this.peers;
  }

  async run() {
    try {
      for (let endMs = TRADING_MS; loop.nowMs < endMs + TIMEOUT_MS; ) {
        if (loop.nowMs >= this.absentUntilMs && this.life === undefined) {
          this.life = new Life(this);
          await this.life.start();
        }
        for (const peer of this.peers) peer.step(this.life);
        if (loop.nowMs < TRADING_MS) for (const peer of this.peers) this.trade(peer);
        for (; this.faultTimes[0] <= loop.nowMs; this.faultTimes.shift()) this.strike();
        if (loop.nowMs >= this.absentUntilMs) {
          await loop.run(() => this.life.poll());
          this.reenter();
        }
        endMs = Math.max(endMs, this.absentUntilMs, ...this.peers.map((peer) => peer.awayUntilMs));
        loop.nowMs += loop.nowMs < endMs ? this.random.int(10, 100) : 200;
      }
      this.totals = this.life.totals;
    } finally {
      this.life?.kill();
      for (const peer of this.peers) peer.close?.();
    }
  }

  trade(peer) {
    const { random } = this;
    for (const badge of peer.badges) {
      if (loop.nowMs < (this.dueMs.get(badge) ?? random.int(200, 400))) continue;
      this.dueMs.set(badge, loop.nowMs + QUIET.everyMs);
      const quantity = random.int(QUIET.least, QUIET.most);
      const terms = { number: ++this.lastNumber, badge, side: random.pick(["buy", "sell"]) };
      // Now and then it is two legs under one id.
      if (random.chance(0.1)) for (const series of SERIES) peer.trade({ ...terms, series, quantity: quantity >> 1 });
      else peer.trade({ ...terms, series: random.pick(SERIES), quantity });
    }
  }

  sweep(peer) {
    const terms = { badge: this.random.pick(peer.badges), series: SERIES[0], side: "buy" };
    for (const quantity of SWEEP) peer.trade({ ...terms, number: ++this.lastNumber, quantity });
    this.sweeps.push(peer.fills.at(-1));
  }

  strike() {
    const { random } = this;
    const peer = random.pick(this.victims);
    const isDaemon = random.chance(0.25);
    const faults = isDaemon ? this.daemonFaults() : { ...peer.faults(), sweep: () => this.sweep(peer) };
    // After a restart, a session of an earlier day that was not read to its end is only a warning.
    if (loop.epochMs === BEFORE_MIDNIGHT) delete faults["begin anew"];
    const name = random.pick(Object.keys(faults));
    // A sweep that the fault finds in flight must trip all the same.
    if (random.chance(0.1)) this.sweep(peer);
    this.faults.push(`${isDaemon ? "daemon" : peer.name}: ${name}`);
    faults[name]();
    this.trace("fault", this.faults.at(-1), peer.next);
  }

  daemonFaults() {
    return {
      stop: () => this.stop(this.random.pick([300, 700, 2000, 3000])),
      kill: () => this.kill(this.random.pick([1, 700, 3000])),
    };
  }

  stop(ms) {
    // Spells that follow each other may outlast a feed's time-out.
    if (loop.nowMs < this.absentUntilMs + 200) for (const peer of this.peers) peer.mayBePurged ||= !peer.port;
    this.absentUntilMs = Math.max(this.absentUntilMs, loop.nowMs + ms);
  }

  kill(downMs) {
    if (this.random.chance(0.3)) this.life?.snapshot();
    this.life?.kill();
    this.life = undefined;
    for (const peer of this.peers) peer.link?.end();
    this.absentUntilMs = Math.max(this.absentUntilMs, loop.nowMs + downMs);
  }

  /** Market makers come back at once, so that an old purge cannot cover a new loss. */
  reenter() {
    const blocked = this.purges.filter(({ reenteredMs }) => reenteredMs === Infinity);
    for (const badge of new Set(blocked.map(({ badge }) => badge))) this.life.reenter(badge);
  }

  counted(fill) {
    this.counts.set(keyOf(fill), (this.counts.get(keyOf(fill)) ?? 0) + 1);
  }

  timesCounted(fill) {
    return this.counts.get(this.nameOf(fill)) ?? 0;
  }

  nameOf(fill) {
    return keyOf({ ...fill, id: fill.peer.idOf(fill) });
  }

  /** A restart gives its notifications again, under the same `seq`. */
  notified(notice) {
    if (notice.seq <= this.lastSeq) return;
    this.lastSeq = notice.seq;
    this.trace("notice", notice.type, notice);
    if (notice.type === "purge") this.purges.push({ ...notice, purgedMs: loop.nowMs, reenteredMs: Infinity });
    if (notice.type !== "reentry") return;
    for (const purge of this.purges) {
      if (purge.badge === notice.badge) purge.reenteredMs = Math.min(purge.reenteredMs, loop.nowMs);
    }
  }

  /** For the story that is told of a seed that fails. */
  trace(kind, message, fields) {
    this.lines.push([loop.nowMs, kind, message, fields]);
  }

  get story() {
    const lineOf = ([ms, kind, message, fields]) => `${ms} ms ${kind}: ${message} ${JSON.stringify(fields ?? {})}`;
    return this.lines.map(lineOf).join("\n");
  }
}
