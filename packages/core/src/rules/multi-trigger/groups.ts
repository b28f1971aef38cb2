import { MAX_BADGES } from "../../model/limits.ts";
import type { Directory } from "../../records/directory.ts";
import { Id } from "../../records/layout.ts";
import { Outcome, Reason } from "../../records/verdict.ts";
import { RollingCount } from "../../tables/rolling-count.ts";
import type { Announcer } from "../merge/announcer.ts";
import { Tally } from "../merge/tally.ts";

export class Group {
  /** `Reason.MultiTrigger` or `Reason.KillSwitch`; 0 while it is not locked. */
  lock = 0;
  /** 0 without a Multi-Trigger Threshold. */
  periodMs = 0;
  allowedTriggers = 0;
  readonly triggers: RollingCount = new RollingCount();
  clearingFirm: number = Id.None;

  /** Section 15(c)(2)(B): counts a trigger, and says whether those within the period now exceed the number allowed. */
  count(seconds: number, nanos: number): boolean {
    if (this.periodMs === 0) return false;
    this.triggers.expire(seconds, nanos, this.periodMs);
    this.triggers.add(seconds, nanos, 1);
    return this.triggers.total > this.allowedTriggers;
  }
}

export enum Request {
  Made = 0,
  Seconds = 1,
  Nanos = 2,
  Words = 3,
}

/** Section 15(c)(2)(B) and (E): Multi-Trigger, the kill switch, and the locks that only staff can lift. */
export class Groups {
  /** By badge: 1 while its group is locked. */
  readonly locked: Uint8Array = new Uint8Array(MAX_BADGES);
  /** By badge: its first manual request for re-entry under the present lock. */
  readonly requests: Int32Array = new Int32Array(MAX_BADGES * Request.Words);
  private readonly states = new Map<number, Group>();
  private readonly directory: Directory;
  private readonly announcer: Announcer;
  private readonly tally: Float64Array;

  constructor(directory: Directory, announcer: Announcer, tally: Float64Array) {
    this.directory = directory;
    this.announcer = announcer;
    this.tally = tally;
  }

  state(group: number): Group {
    let state = this.states.get(group);
    if (state === undefined) {
      state = new Group();
      this.states.set(group, state);
    }
    return state;
  }

  /** Section 15(c)(2)(B): the group is locked once its triggers within the period exceed the number allowed. */
  trigger(group: number, seconds: number, nanos: number): void {
    const state = this.state(group);
    if (!state.count(seconds, nanos)) return;
    this.announcer.notice.triggers = state.triggers.total | 0;
    this.lock(group, Reason.MultiTrigger);
  }

  /** As with thresholds, what has expired under the old period is dropped and the rest is kept. */
  setMultiTrigger(group: number, periodMs: number, allowedTriggers: number, seconds: number, nanos: number): void {
    const state = this.state(group);
    state.triggers.expire(seconds, nanos, periodMs === 0 ? 0 : state.periodMs);
    state.periodMs = periodMs;
    state.allowedTriggers = allowedTriggers;
  }

  /** Section 15(c)(2)(C): removes every quote of every badge, and tells the Clearing Firm. */
  lock(group: number, reason: Reason): void {
    const state = this.state(group);
    if (state.lock === 0) {
      this.tally[Tally.Locks]++;
      this.setLock(group, reason);
    }
    const badges = this.directory.badgesOf(group);
    this.announcer.about(group);
    for (let index = 0; index < badges.length; index++) this.announcer.purge(badges[index], Id.All, reason);
    if (state.clearingFirm !== Id.None) this.announcer.clearing(state.clearingFirm, reason);
  }

  /** Section 15(c)(2)(E): the market maker must ask for re-entry manually. Staff see the request. */
  request(badge: number, seconds: number, nanos: number): void {
    const request = badge * Request.Words;
    if (this.requests[request + Request.Made]) return;
    this.requests[request + Request.Made] = 1;
    this.requests[request + Request.Seconds] = seconds;
    this.requests[request + Request.Nanos] = nanos;
  }

  /** Section 15(c)(2)(E): staff set the re-entry indicator. */
  staffReenter(group: number): Outcome {
    const state = this.state(group);
    this.announcer.about(group);
    if (state.lock === 0) {
      this.announcer.reject(Id.None, Id.All, Outcome.NotLocked);
      return Outcome.NotLocked;
    }
    this.setLock(group, 0);
    state.triggers.clear();
    const badges = this.directory.badgesOf(group);
    for (let index = 0; index < badges.length; index++) {
      this.requests[badges[index] * Request.Words + Request.Made] = 0;
      this.announcer.reentry(badges[index], Id.All);
    }
    if (state.clearingFirm !== Id.None) this.announcer.clearing(state.clearingFirm, 0);
    return Outcome.Accepted;
  }

  /** A change of configuration is no way around staff: a locked badge takes its lock into its new group. */
  join(badge: number, group: number): void {
    const left = this.directory.groupOf(badge);
    const wasLocked = this.state(left).lock !== 0;
    const joinsLock = this.state(group).lock !== 0;
    this.directory.join(badge, group);
    if (wasLocked !== joinsLock) {
      this.locked[badge] = 1;
      this.lock(group, Reason.KillSwitch);
    }
    if (this.directory.badgesOf(left).length === 0) {
      this.setLock(left, 0);
      this.state(left).triggers.clear();
    }
  }

  setLock(group: number, lock: number): void {
    this.state(group).lock = lock;
    const badges = this.directory.badgesOf(group);
    for (let index = 0; index < badges.length; index++) this.locked[badges[index]] = lock === 0 ? 0 : 1;
  }

  /** Every group that has had a setting or a lock, with or without badges now, in order of id. */
  known(): number[] {
    return [...this.states.keys()].sort((a, b) => a - b);
  }
}
