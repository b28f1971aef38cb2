import { MAX_BADGES } from "@quoteguard/core/model/limits";
import { Id } from "@quoteguard/core/records/layout";
import { type Notice, NoticeType } from "@quoteguard/core/rules/merge/notice";

const BURST = 1000;
const PER_SECOND = 100;

/**
 * How many of a badge's rejects everybody hears of. One that quotes on under a block can cause a reject with each quote,
 * and those beyond its allowance concern only their sender. It goes by the events' times, so a restart finds the same.
 */
export class RejectAllowance {
  private readonly used: Int32Array = new Int32Array(MAX_BADGES);
  private readonly lastSeconds: Int32Array = new Int32Array(MAX_BADGES);

  /** Counts the notice if it is a badge's reject, and says whether that goes beyond the allowance. */
  isExceededBy({ type, badge, seconds }: Notice): boolean {
    if (type !== NoticeType.Reject || badge === Id.None) return false;
    const { used, lastSeconds } = this;
    const elapsed = Math.min((seconds - lastSeconds[badge]) >>> 0, BURST);
    lastSeconds[badge] = seconds;
    used[badge] = Math.max(0, used[badge] - elapsed * PER_SECOND);
    if (used[badge] === BURST) return true;
    used[badge]++;
    return false;
  }
}

/**
 * A matching engine sends the quotes of everybody, so it must not be cut off for the rejects of one badge. While it is
 * far behind, those beyond the allowance are left out, and it is told how many. A market maker gets all of its own.
 */
export class LeftOutRejects {
  isAllowed = false;
  private count = 0;

  /** Returns true if the reject in hand is left out. */
  takes(isBehind: boolean): boolean {
    if (!isBehind || !this.isAllowed) return false;
    this.count++;
    return true;
  }

  /** The words for those since the last report, if there were any. */
  report(): string | undefined {
    const { count } = this;
    this.count = 0;
    return count === 0 ? undefined : `${count} rejects were left out, because this connection had fallen behind`;
  }
}
