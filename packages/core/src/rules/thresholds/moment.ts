/** A time as records hold it, with the seconds as unsigned bits. One object is set again and again. */
export class Moment {
  seconds = 0;
  nanos = 0;

  set(seconds: number, nanos: number): this {
    this.seconds = seconds;
    this.nanos = nanos;
    return this;
  }

  copy(other: Moment): this {
    return this.set(other.seconds, other.nanos);
  }

  /** A time that was never set is the earliest of all. */
  get isSet(): boolean {
    return (this.seconds | this.nanos) !== 0;
  }

  isBefore(other: Moment): boolean {
    return this.seconds === other.seconds ? this.nanos < other.nanos : this.seconds >>> 0 < other.seconds >>> 0;
  }

  /** Whether its age at `now` is less than the period. */
  isWithin(periodMs: number, now: Moment): boolean {
    return ((now.seconds >>> 0) - (this.seconds >>> 0)) * 1e9 + (now.nanos - this.nanos) < periodMs * 1e6;
  }

  isOlderThan(ageMs: number, now: Moment): boolean {
    return ((now.seconds >>> 0) - (this.seconds >>> 0)) * 1e9 + (now.nanos - this.nanos) > ageMs * 1e6;
  }
}

export const NEVER: Moment = new Moment();
