import { MAX_BADGES } from "../../model/limits.ts";
import type { Instant } from "../../model/time/instant.ts";
import type { Directory } from "../../records/directory.ts";
import { Id } from "../../records/layout.ts";
import { Outcome, Reason } from "../../records/verdict.ts";
import type { Announcer } from "../merge/announcer.ts";
import { Tally } from "../merge/tally.ts";
import { MultiTriggerThreshold } from "./multi-trigger.ts";

export class Group extends MultiTriggerThreshold {
  /** `Reason.MultiTrigger` or `Reason.KillSwitch`; 0 while it is not locked. */
  lock = 0;
  clearingFirm: number = Id.None;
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
  private keepsHistory = false;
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
      if (this.keepsHistory) state.keepRecent(0, 0);
      this.states.set(group, state);
    }
    return state;
  }

  /** Section 15(c)(2)(B): the group is locked once its triggers within the period exceed the number allowed. */
  trigger(group: number, seconds: number, nanos: number): void {
    if (this.state(group).count(seconds, nanos)) this.lockForTriggers(group);
  }

  /** As `trigger`, for a trip that a delayed fill has revealed. */
  delayedTrigger(group: number, time: Instant, now: Instant): void {
    if (this.state(group).countDelayed(time, now)) this.lockForTriggers(group);
  }

  /** From now on, keeps what delayed triggers need. */
  keepHistory(seconds: number, nanos: number): void {
    if (!this.keepsHistory) for (const state of this.states.values()) state.keepRecent(seconds, nanos);
    this.keepsHistory = true;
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
    state.clear();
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
      this.state(left).clear();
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

  private lockForTriggers(group: number): void {
    this.announcer.notice.triggers = this.state(group).triggers.total | 0;
    this.lock(group, Reason.MultiTrigger);
  }
}
