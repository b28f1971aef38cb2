const SLOTS = 16;
/** A source that is further off than this does not stamp its messages with the present time at all. */
const MAX_CORRECTED_MS = 60_000;
/** This much is the time that a message takes to arrive, and no fault of a clock. */
const MAX_TRANSIT_MS = 50;

/**
 * How far the daemon's clock is ahead of a source's, as its live messages tell. A message can be held up but never early, so
 * the least lag is the truest. The second least is used, so that one odd stamp decides nothing.
 */
export class SourceClock {
  /** Whether the alarm about its drift has been raised. */
  isAdrift = false;
  /** The least lag in each of the latest seconds that had a message. */
  private readonly lags: Int32Array = new Int32Array(SLOTS);
  private count = 0;
  private slot = 0;
  private slotSeconds = 0;

  /** A live message that arrived in this second of the daemon's was stamped `lagMs` earlier. */
  sample(seconds: number, lagMs: number): void {
    if (this.count > 0 && seconds === this.slotSeconds) {
      if (lagMs < this.lags[this.slot]) this.lags[this.slot] = lagMs;
      return;
    }
    this.slot = this.count < SLOTS ? this.count++ : (this.slot + 1) % SLOTS;
    this.slotSeconds = seconds;
    this.lags[this.slot] = lagMs;
  }

  forget(): void {
    this.count = 0;
  }

  /** `undefined` before the first message. */
  get lagMs(): number | undefined {
    const { lags, count } = this;
    if (count === 0) return undefined;
    let least = 0;
    for (let slot = 1; slot < count; slot++) if (lags[slot] < lags[least]) least = slot;
    if (count < 3) return lags[least];
    let second = least === 0 ? 1 : 0;
    for (let slot = 0; slot < count; slot++) if (slot !== least && lags[slot] < lags[second]) second = slot;
    return lags[second];
  }

  /** What to add to the source's times. Where they tell nothing, its clock is taken to agree with the system's. */
  correctionMs(aheadOfSystemMs: number): number {
    const { lagMs } = this;
    const correctionMs = lagMs === undefined || Math.abs(lagMs) > MAX_CORRECTED_MS ? aheadOfSystemMs : lagMs;
    return Math.abs(correctionMs) > MAX_TRANSIT_MS ? correctionMs : 0;
  }
}
