import { type IdleStrategy, NANOS_PER_STAMP, type Stage, stampNow } from "@quoteguard/sharedarraybuffer-ring";
import { whyNoSystemCalls } from "@quoteguard/system/libc";

/** Input that is looked for rather than waited for, such as a ring in shared memory. */
export interface PolledSource extends Stage {
  /**
   * While this is true nobody calls `step`, so the source must have its peer do something that reaches the event loop,
   * and then call `wake`. One more `step` follows the change to true, so no wake-up is lost.
   */
  setSleeping?(isSleeping: boolean): void;
}

const stamps = (micros: number): number => Math.round((micros * 1000) / NANOS_PER_STAMP);

interface Pace {
  /** How long polling goes on after the last work. */
  patience: number;
  /** The longest that the event loop waits for its turn. That is short where the loop is what reads the sockets. */
  turn: number;
}

const PACES: Record<IdleStrategy, Pace> = {
  park: { patience: 0, turn: stamps(50) },
  backoff: { patience: stamps(200), turn: stamps(50) },
  spin: { patience: 2 ** 30 - 1, turn: stamps(1000) },
};

/** How long a spinning thread is idle before it runs `keepWarm`, and again. */
const WARMTH = stamps(40);

/** Steps a thread's sources between the turns of its event loop. */
class Poller {
  /** A few microseconds of made-up work, so that real work finds its code in the processor's caches. */
  keepWarm: (() => void) | undefined = undefined;
  private sources: PolledSource[] = [];
  private pace: Pace = PACES.park;
  private isAwake = false;
  private isRunning = false;
  private isLoopAwaited = false;
  /** Counted from the start of the turn. */
  private workedAt = 0;
  private readonly runAgain = (): void => this.run();

  get isSpinning(): boolean {
    return this.pace === PACES.spin;
  }

  /** A thread that cannot poll its sockets must not spin, since they would be read only once a turn. */
  setIdle(idle: IdleStrategy): void {
    this.pace = idle === "spin" && whyNoSystemCalls() !== undefined ? PACES.backoff : PACES[idle];
  }

  /** The source starts awake, and its first `step` comes after this turn of the event loop. */
  add(source: PolledSource): void {
    this.sources = [...this.sources, source];
    if (this.isAwake) return;
    this.setSleeping(false);
    if (!this.isRunning) setImmediate(this.runAgain);
  }

  /** It may be called from within a `step`. */
  remove(source: PolledSource): void {
    this.sources = this.sources.filter((other) => other !== source);
  }

  /** Steps the sources now if they sleep. Call it from the event loop, and not in the middle of writing an event. */
  wake(): void {
    if (this.isAwake || this.isRunning) return;
    this.setSleeping(false);
    this.run();
  }

  /** Calls `resume` once the other sources and the event loop have had a turn, without polling out the rest of this one. */
  giveWay(resume: () => void): void {
    this.isLoopAwaited = true;
    setImmediate(resume);
  }

  private run(): void {
    this.isRunning = true;
    const hasMore = this.pollForATurn();
    this.isRunning = false;
    if (hasMore) setImmediate(this.runAgain);
  }

  /** Returns false if the sources have gone to sleep. */
  private pollForATurn(): boolean {
    const { turn, patience } = this.pace;
    const start = stampNow();
    for (let now = 0; now >>> 0 < turn; now = (stampNow() - start) | 0) {
      if (this.step() > 0) this.workedAt = now;
      else if (this.keepWarm !== undefined && now - this.workedAt >= WARMTH) {
        this.keepWarm();
        this.workedAt = now;
      } else if ((now - this.workedAt >= patience || this.sources.length === 0) && this.fallAsleep()) return false;
      if (this.isLoopAwaited) break;
    }
    this.isLoopAwaited = false;
    this.workedAt = this.isSpinning ? 0 : this.workedAt - turn;
    return true;
  }

  private fallAsleep(): boolean {
    this.setSleeping(true);
    if (this.step() > 0 || this.isAwake) this.setSleeping(false);
    return !this.isAwake;
  }

  private setSleeping(isSleeping: boolean): void {
    this.isAwake = !isSleeping;
    if (!this.isRunning) this.workedAt = 0;
    for (let index = 0; index < this.sources.length; index++) this.sources[index].setSleeping?.(isSleeping);
  }

  private step(): number {
    let work = 0;
    for (let index = 0; index < this.sources.length; index++) work += this.sources[index].step();
    return work;
  }
}

/** Each thread has one, as it has one event loop. */
export const poller = new Poller();
