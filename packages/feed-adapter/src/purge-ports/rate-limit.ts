/** A little over a second, since messages that leave a second apart may arrive closer together. */
const WINDOW_MS = 1100;
/** Cboe's limit on identical purges. No venue has a use for more. */
const MAX_IDENTICAL = 10;

/** Keeps one port's purges within what its venue takes in a second. */
export class RateLimit {
  /** Oldest first. */
  private readonly sent: { key: string; atMs: number }[] = [];
  private readonly counts = new Map<string, number>();

  constructor(private readonly perSecond: number) {}

  /** Repeats may use only half, so that they never hold up a new purge. */
  hasRoom(isRepeat: boolean, nowMs: number): boolean {
    this.forget(nowMs - WINDOW_MS);
    return this.sent.length < (isRepeat ? this.perSecond / 2 : this.perSecond);
  }

  /** Counts a purge for which there is room, unless too many like it have gone. */
  take(key: string, nowMs: number): boolean {
    const identical = this.counts.get(key) ?? 0;
    if (identical === MAX_IDENTICAL) return false;
    this.sent.push({ key, atMs: nowMs });
    this.counts.set(key, identical + 1);
    return true;
  }

  private forget(untilMs: number): void {
    const { sent, counts } = this;
    while (sent.length > 0 && sent[0].atMs <= untilMs) {
      const { key } = sent[0];
      const left = (counts.get(key) ?? 0) - 1;
      if (left > 0) counts.set(key, left);
      else counts.delete(key);
      sent.shift();
    }
  }
}
