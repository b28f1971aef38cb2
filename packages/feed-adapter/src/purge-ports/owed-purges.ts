import type { Delivery, DeliveryState } from "@quoteguard/core/model/delivery";
import type { Standing } from "@quoteguard/core/records/purge-news";
import type { PurgeRequest } from "./purger.ts";
import { RateLimit } from "./rate-limit.ts";
import { Recent } from "./recent.ts";
import { Split } from "./split.ts";
import { Timetable } from "./timetable.ts";

const FIRST_REPEAT_MS = 250;
const MAX_REPEAT_MS = 2000;
/** After this long, an answer counts as missing. */
const ANSWER_MS = 1000;
/** How long health stays red for a purge that was given up, unless the port acknowledges another. */
const GIVEN_UP_MS = 60_000;
const MAX_DELIVERIES_A_CLASS = 16;
/** The other ports share this thread, so one `tick` handles no more purges than this. */
const MAX_WORK_A_TICK = 16;
/** How long a class that has had too many identical requests lets the others go first. */
const IDENTICAL_WAIT_MS = 20;

/** All that is owed for one badge and class. One acknowledgement settles every purge that came before its request. */
interface Owed {
  key: string;
  badge: string;
  class: string;
  deliveries: Set<Delivery>;
  /** Since when it has had no acknowledgement. */
  sinceMs: number;
  dueMs: number;
  /** Requests since its newest purge, on this connection. */
  requests: number;
}

export interface OwedContext {
  /** Monotonic. */
  nowMs(): number;
  /** The time for a record. */
  stamp(): string;
  /** `badge` is our own name for it. */
  send(request: PurgeRequest): void;
  record(delivery: Delivery): void;
}

/** The purges that one port has yet to acknowledge, and when each is sent again. It owns no socket and no timer. */
export class OwedPurges {
  readonly totals = { sent: 0, acknowledged: 0, refused: 0, expired: 0 };
  /** By badge, and then by class. */
  private readonly owed = new Map<string, Map<string, Owed>>();
  /** Each is in one of these two, by `dueMs`. They are apart because the rate limit stops repeats sooner. */
  private readonly unsent = new Timetable<Owed>();
  private readonly repeats = new Timetable<Owed>();
  /** All of them, by `sinceMs`. */
  private readonly waiting = new Timetable<Owed>();
  private readonly refused = new Set<Owed>();
  /** The deliveries that set no block, each with the time at which it is given up. */
  private readonly deadlines = new Timetable<Delivery>();
  /** By id. They outlast what is owed, since an answer may come after the re-entry. */
  private readonly requests = new Recent<{ owed: Owed; deliveries: Delivery[] }>();
  /** What has taken the place of a purge of every class. The answer to that purge settles these too. */
  private readonly heirs = new WeakMap<Delivery, Delivery[]>();
  /** By badge. */
  private readonly splits = new Map<string, Split>();
  private readonly rate: RateLimit;
  private givenUp: { text: string; untilMs: number } | undefined;
  private isConnected = false;
  private lastId = 0;

  constructor(
    purgesPerSecond: number,
    private readonly context: OwedContext,
  ) {
    this.rate = new RateLimit(purgesPerSecond);
  }

  get size(): number {
    return this.waiting.size + this.splits.size;
  }

  /** It is sent at once if it can be, and is given up after `forMs`. */
  add(delivery: Delivery, forMs: number): void {
    const nowMs = this.context.nowMs();
    const owed = this.enter(delivery, nowMs);
    owed.requests = 0;
    if (this.isConnected && this.rate.hasRoom(false, nowMs) && this.rate.take(owed.key, nowMs)) {
      this.send(owed, nowMs);
    } else {
      // A class that is purged again keeps its place in the queue.
      if (!this.unsent.has(owed) || owed.dueMs > nowMs) this.schedule(owed, nowMs);
      this.context.record(delivery);
    }
    if (forMs !== Infinity) this.deadlines.set(delivery, nowMs + forMs);
  }

  /** A new connection is sent all that is owed, from the next `tick` on. */
  setConnected(isConnected: boolean): void {
    const nowMs = this.context.nowMs();
    this.isConnected = isConnected;
    // The ticks of the outage have usually left none.
    if (isConnected) while (this.restartNext(nowMs));
  }

  /**
   * Withdraws what would now pull fresh quotes. A purge of every class, of which some have re-entered, becomes a purge of
   * each of the other `classes`. A purge that set no block is withdrawn only by a re-entry that covers it.
   */
  keepOnly(standing: Standing, classes: readonly string[], isReentry: boolean): void {
    const { badge, isHeld, except } = standing;
    const exceptions = new Set(except);
    const stands = (name: string): boolean => isHeld !== exceptions.has(name);
    const ofBadge = this.owed.get(badge);
    if (ofBadge === undefined) return;
    // One class's re-entry must not walk all that a dead port is owed, since the other ports share this thread.
    const doubtful = isHeld ? ["*", ...except].flatMap((name) => ofBadge.get(name) ?? []) : [...ofBadge.values()];
    for (const owed of doubtful) {
      const isSplit = owed.class === "*" && isHeld && exceptions.size > 0;
      if (stands(owed.class) && !isSplit) continue;
      const ended = [...owed.deliveries].filter(({ blocks }) => blocks || (isReentry && !isSplit));
      const whole = isSplit ? ended.pop() : undefined;
      for (const delivery of ended) this.settle(delivery, "withdrawn");
      if (whole !== undefined) this.split(owed, whole, classes);
    }
    this.splits.get(badge)?.keepOnly(standing);
    for (let left = MAX_WORK_A_TICK; left > 0 && this.splitNext(); left--);
  }

  answered(id: number, refusal: string | undefined): void {
    const request = this.requests.get(id);
    if (request === undefined) return;
    const { owed, deliveries } = request;
    const open = deliveries.filter(({ state }) => state !== "acknowledged");
    this.totals[refusal === undefined ? "acknowledged" : "refused"]++;
    const isStillOwed = this.waiting.has(owed);
    if (refusal === undefined) {
      this.givenUp = undefined;
      if (open.length > 0) this.refused.delete(owed);
      if (isStillOwed) this.waitSince(owed, this.context.nowMs());
      const acknowledged = this.context.stamp();
      for (const delivery of open.flatMap((each) => [each, ...(this.heirs.get(each) ?? [])])) {
        if (delivery.state === "acknowledged") continue;
        this.settle(Object.assign(delivery, { acknowledged }), "acknowledged");
      }
    } else {
      if (open.length > 0 && isStillOwed) this.refused.add(owed);
      for (const delivery of open.filter((each) => each.refusal !== refusal))
        this.context.record(Object.assign(delivery, { refusal }));
    }
  }

  /** Call it many times a second. Returns whether it may have left work for another call at once. */
  tick(): boolean {
    const nowMs = this.context.nowMs();
    for (let left = MAX_WORK_A_TICK; left > 0; left--) {
      if (this.deadlines.firstMs <= nowMs) this.giveUp(this.deadlines.first, nowMs);
      else if (!(this.isConnected ? this.sendNext(nowMs) : this.restartNext(nowMs)) && !this.splitNext()) return false;
    }
    return true;
  }

  /** Why some quotes may still be at the venue, if they may. It names no badge, since health needs no login. */
  get problem(): string | undefined {
    const nowMs = this.context.nowMs();
    if (this.refused.size > 0) return "has refused a purge";
    if (nowMs - this.waiting.firstMs >= ANSWER_MS) return `has not acknowledged a purge within ${ANSWER_MS} ms`;
    return this.givenUp !== undefined && nowMs < this.givenUp.untilMs ? this.givenUp.text : undefined;
  }

  /** `sinceMs` is for a class in which nothing is owed yet. The caller then schedules it. */
  private enter(delivery: Delivery, sinceMs: number): Owed {
    const owed = this.find(delivery) ?? this.open(delivery, sinceMs);
    owed.deliveries.add(delivery);
    if (owed.deliveries.size > MAX_DELIVERIES_A_CLASS) this.dropOldest(owed);
    return owed;
  }

  private find({ badge, class: name }: Delivery): Owed | undefined {
    return this.owed.get(badge)?.get(name);
  }

  private open({ badge, class: name }: Delivery, sinceMs: number): Owed {
    const owed: Owed = {
      key: `${badge}\n${name}`,
      badge,
      class: name,
      deliveries: new Set(),
      sinceMs,
      dueMs: 0,
      requests: 0,
    };
    this.owed.set(badge, (this.owed.get(badge) ?? new Map()).set(name, owed));
    this.waiting.set(owed, sinceMs);
    return owed;
  }

  private waitSince(owed: Owed, sinceMs: number): void {
    owed.sinceMs = sinceMs;
    this.waiting.set(owed, sinceMs);
  }

  private schedule(owed: Owed, dueMs: number): void {
    const isRepeat = owed.requests > 0;
    owed.dueMs = dueMs;
    (isRepeat ? this.unsent : this.repeats).delete(owed);
    (isRepeat ? this.repeats : this.unsent).set(owed, dueMs);
  }

  /**
   * The classes wait until the whole purge would have been repeated. An engine may re-enter before the venue can answer,
   * and requests sent at once would pull the quotes of the classes that it re-enters next.
   */
  private split({ badge, sinceMs, dueMs, requests }: Owed, whole: Delivery, classes: readonly string[]): void {
    const earlier = this.splits.get(badge);
    if (earlier !== undefined) this.settle(earlier.whole, "withdrawn");
    const split = new Split(whole, { sinceMs, dueMs, requests }, classes);
    this.splits.set(badge, split);
    this.heirs.set(whole, split.heirs);
    this.remove(whole);
  }

  /** The whole purge is pending until its last heir is recorded, so that a restart finds it. Returns false if none is. */
  private splitNext(): boolean {
    const [split] = this.splits.values();
    if (split === undefined) return false;
    const heir = split.nextHeir();
    if (heir === undefined) {
      this.settle(split.whole, "withdrawn");
      return true;
    }
    const { sinceMs, dueMs, requests } = split.timing;
    const isNew = this.find(heir) === undefined;
    const owed = this.enter(heir, sinceMs);
    if (isNew) this.schedule(Object.assign(owed, { requests }), dueMs);
    this.context.record(heir);
    return true;
  }

  /** Makes a repeat the first request of the next connection. Returns false if there is none. */
  private restartNext(nowMs: number): boolean {
    if (this.repeats.size === 0) return false;
    const owed = this.repeats.first;
    owed.requests = 0;
    this.schedule(owed, Math.min(owed.dueMs, nowMs));
    return true;
  }

  /** The longest wait goes first, so that under the rate limit each has its turn. Returns false if none may be sent. */
  private sendNext(nowMs: number): boolean {
    const { rate, repeats, unsent } = this;
    if (!rate.hasRoom(false, nowMs)) return false;
    const table = repeats.firstMs < unsent.firstMs && rate.hasRoom(true, nowMs) ? repeats : unsent;
    if (table.firstMs > nowMs) return false;
    const owed = table.first;
    if (rate.take(owed.key, nowMs)) this.send(owed, nowMs);
    else this.schedule(owed, nowMs + IDENTICAL_WAIT_MS);
    return true;
  }

  private send(owed: Owed, nowMs: number): void {
    const deliveries = [...owed.deliveries];
    // Starting from the clock keeps the ids of two runs apart.
    const id = Math.max(this.lastId + 1, Date.now());
    this.context.send({ id, badge: owed.badge, class: owed.class, blocks: deliveries.some(({ blocks }) => blocks) });
    this.lastId = id;
    this.totals.sent++;
    this.requests.set(id, { owed, deliveries });
    this.schedule(owed, nowMs + Math.min(FIRST_REPEAT_MS * 2 ** owed.requests++, MAX_REPEAT_MS));
    for (const delivery of deliveries) {
      delivery.sent ??= this.context.stamp();
      // A purge that is refused all day must not fill the log, so it is recorded ever more rarely.
      if (Number.isInteger(Math.log2(++delivery.attempts))) this.context.record(delivery);
    }
  }

  /** The last one that blocks must stay, since the others are soon given up. */
  private dropOldest(owed: Owed): void {
    const all = [...owed.deliveries];
    const needed = all.findLast(({ blocks }) => blocks);
    this.settle(all[0] === needed ? all[1] : all[0], "superseded");
  }

  private giveUp(delivery: Delivery, nowMs: number): void {
    this.totals.expired++;
    this.givenUp = { text: "never acknowledged a purge that set no block", untilMs: nowMs + GIVEN_UP_MS };
    this.settle(delivery, "expired");
  }

  private settle(delivery: Delivery, state: DeliveryState): void {
    if (this.splits.get(delivery.badge)?.whole === delivery) this.splits.delete(delivery.badge);
    this.context.record(Object.assign(delivery, { state }));
    this.remove(delivery);
  }

  private remove(delivery: Delivery): void {
    const owed = this.find(delivery);
    this.deadlines.delete(delivery);
    if (!owed?.deliveries.delete(delivery) || owed.deliveries.size > 0) return;
    this.owed.get(owed.badge)?.delete(owed.class);
    for (const table of [this.unsent, this.repeats, this.waiting, this.refused]) table.delete(owed);
  }
}
