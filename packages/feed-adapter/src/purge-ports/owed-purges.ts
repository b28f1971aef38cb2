import type { Delivery, DeliveryState } from "@quoteguard/core/model/delivery";
import type { Standing } from "@quoteguard/core/records/purge-news";
import type { PurgeRequest } from "./purger.ts";
import { RateLimit } from "./rate-limit.ts";
import { Recent } from "./recent.ts";

const FIRST_REPEAT_MS = 250;
const MAX_REPEAT_MS = 2000;
/** After this long, an answer counts as missing. */
const ANSWER_MS = 1000;
/** How long health stays red for a purge that was given up, unless the port acknowledges another. */
const GIVEN_UP_MS = 60_000;
const MAX_DELIVERIES_A_CLASS = 16;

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
  refusal?: string;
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
  private readonly owed = new Map<string, Owed>();
  /** The deliveries that set no block, each with the time at which it is given up. */
  private readonly deadlines = new Map<Delivery, number>();
  /** By id. They outlast what is owed, since an answer may come after the re-entry. */
  private readonly requests = new Recent<{ owed: Owed; deliveries: Delivery[] }>();
  /** What has taken the place of a purge of every class. The answer to that purge settles these too. */
  private readonly heirs = new WeakMap<Delivery, Delivery[]>();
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
    return this.owed.size;
  }

  /** It is sent at once if it can be, and is given up after `forMs`. */
  add(delivery: Delivery, forMs: number): void {
    const nowMs = this.context.nowMs();
    const turn = { dueMs: nowMs, requests: 0 };
    if (forMs !== Infinity) this.deadlines.set(delivery, nowMs + forMs);
    const owed = Object.assign(this.enter(delivery, { ...turn, sinceMs: nowMs }), turn);
    if (!this.trySend(owed, nowMs)) this.context.record(delivery);
  }

  /** A new connection is sent all that is owed. */
  setConnected(isConnected: boolean): void {
    this.isConnected = isConnected;
    for (const owed of this.owed.values()) Object.assign(owed, { dueMs: 0, requests: 0 });
    this.tick();
  }

  /**
   * Withdraws what would now pull fresh quotes. A purge of every class, of which some have re-entered, becomes a purge of
   * each of the other `classes`. A purge that set no block is withdrawn only by a re-entry that covers it.
   */
  keepOnly({ badge, isHeld, except }: Standing, classes: readonly string[], isReentry: boolean): void {
    const exceptions = new Set(except);
    const stands = (name: string): boolean => isHeld !== exceptions.has(name);
    // One class's re-entry must not walk all that a dead port is owed, since the other ports share this thread.
    const doubtful = isHeld
      ? ["*", ...except].flatMap((name) => this.owed.get(keyOf({ badge, class: name })) ?? [])
      : [...this.owed.values()].filter((each) => each.badge === badge);
    for (const owed of doubtful) {
      const isSplit = owed.class === "*" && isHeld && exceptions.size > 0;
      if (stands(owed.class) && !isSplit) continue;
      const ended = [...owed.deliveries].filter(({ blocks }) => blocks || (isReentry && !isSplit));
      for (const delivery of ended) this.settle(delivery, "withdrawn");
      const newest = ended.at(-1);
      if (isSplit && newest !== undefined) this.split(owed, newest, classes.filter(stands));
    }
  }

  answered(id: number, refusal: string | undefined): void {
    const request = this.requests.get(id);
    if (request === undefined) return;
    const { owed, deliveries } = request;
    const open = deliveries.filter(({ state }) => state !== "acknowledged");
    this.totals[refusal === undefined ? "acknowledged" : "refused"]++;
    if (open.length > 0) owed.refusal = refusal;
    if (refusal === undefined) {
      this.givenUp = undefined;
      owed.sinceMs = this.context.nowMs();
      const acknowledged = this.context.stamp();
      for (const delivery of open.flatMap((each) => [each, ...(this.heirs.get(each) ?? [])])) {
        if (delivery.state === "acknowledged") continue;
        this.settle(Object.assign(delivery, { acknowledged }), "acknowledged");
      }
    } else {
      for (const delivery of open.filter((each) => each.refusal !== refusal))
        this.context.record(Object.assign(delivery, { refusal }));
    }
  }

  /** Call it many times a second. */
  tick(): void {
    const nowMs = this.context.nowMs();
    for (const [delivery, untilMs] of this.deadlines) if (nowMs >= untilMs) this.giveUp(delivery, nowMs);
    if (!this.isConnected) return;
    const due = [...this.owed.values()].filter(({ dueMs }) => dueMs <= nowMs);
    // The longest wait goes first, so that under the rate limit each has its turn.
    for (const owed of due.sort((a, b) => a.dueMs - b.dueMs)) this.trySend(owed, nowMs);
  }

  /** Why some quotes may still be at the venue, if they may. It names no badge, since health needs no login. */
  get problem(): string | undefined {
    const nowMs = this.context.nowMs();
    let isOverdue = false;
    for (const { refusal, sinceMs } of this.owed.values()) {
      if (refusal !== undefined) return "has refused a purge";
      isOverdue ||= nowMs - sinceMs >= ANSWER_MS;
    }
    if (isOverdue) return `has not acknowledged a purge within ${ANSWER_MS} ms`;
    return this.givenUp !== undefined && nowMs < this.givenUp.untilMs ? this.givenUp.text : undefined;
  }

  /** `turn` is for a class in which nothing is owed yet. */
  private enter(delivery: Delivery, turn: Pick<Owed, "sinceMs" | "dueMs" | "requests">): Owed {
    const key = keyOf(delivery);
    const owed = this.owed.get(key) ?? {
      key,
      badge: delivery.badge,
      class: delivery.class,
      deliveries: new Set(),
      ...turn,
    };
    this.owed.set(key, owed);
    owed.deliveries.add(delivery);
    if (owed.deliveries.size > MAX_DELIVERIES_A_CLASS) this.dropOldest(owed);
    return owed;
  }

  /**
   * The classes wait until the whole purge would have been repeated. An engine may re-enter before the venue can answer,
   * and requests sent at once would pull the quotes of the classes that it re-enters next.
   */
  private split({ sinceMs, dueMs, requests }: Owed, whole: Delivery, classes: readonly string[]): void {
    const heirs = classes.map((name): Delivery => ({ ...whole, state: "pending", class: name }));
    this.heirs.set(whole, heirs);
    for (const heir of heirs) {
      this.enter(heir, { sinceMs, dueMs, requests });
      this.context.record(heir);
    }
  }

  private trySend(owed: Owed, nowMs: number): boolean {
    if (!this.isConnected || !this.rate.take(owed.key, owed.requests > 0, nowMs)) return false;
    const deliveries = [...owed.deliveries];
    // Starting from the clock keeps the ids of two runs apart.
    const id = Math.max(this.lastId + 1, Date.now());
    this.context.send({ id, badge: owed.badge, class: owed.class, blocks: deliveries.some(({ blocks }) => blocks) });
    this.lastId = id;
    this.totals.sent++;
    this.requests.set(id, { owed, deliveries });
    owed.dueMs = nowMs + Math.min(FIRST_REPEAT_MS * 2 ** owed.requests++, MAX_REPEAT_MS);
    for (const delivery of deliveries) {
      delivery.sent ??= this.context.stamp();
      // A purge that is refused all day must not fill the log, so it is recorded ever more rarely.
      if (Number.isInteger(Math.log2(++delivery.attempts))) this.context.record(delivery);
    }
    return true;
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
    const owed = this.owed.get(keyOf(delivery));
    this.deadlines.delete(delivery);
    this.context.record(Object.assign(delivery, { state }));
    if (owed?.deliveries.delete(delivery) && owed.deliveries.size === 0) this.owed.delete(owed.key);
  }
}

function keyOf({ badge, class: name }: Pick<Delivery, "badge" | "class">): string {
  return `${badge}\n${name}`;
}
