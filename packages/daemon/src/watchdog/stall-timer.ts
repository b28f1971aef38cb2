import { longestWaitBetween, type RunQueueWaits, readRunQueueWaits } from "./run-queue.ts";

/** How often a watcher looks. */
export const LOOK_MS = 25;

/** A watcher that is later than this was itself held up, as when the whole process is suspended. */
const MAX_COUNTED_MS = 3 * LOOK_MS;
/** Shorter pauses are everyday events, and not worth a look at the scheduler. */
const SUSPICIOUS_MS = 4 * LOOK_MS;
/** A thread that gets no core for this many times the limit protects nobody, whoever is to blame. */
const MAX_EXCUSED_LIMITS = 4;

/** Tells a thread that has stopped from one that a busy machine has kept waiting. */
export class StallTimer {
  private readonly limitMs: number;
  private readonly readWaits: () => RunQueueWaits;
  private progress: number | undefined = undefined;
  private lookedAt = 0;
  private stillMs = 0;
  private waits: RunQueueWaits | undefined = undefined;

  constructor(limitMs: number, readWaits: () => RunQueueWaits = readRunQueueWaits) {
    this.limitMs = limitMs;
    this.readWaits = readWaits;
  }

  /** Call it every `LOOK_MS`. `progress` changes while the thread works, and is `undefined` while it has nothing to do. */
  isStalled(progress: number | undefined, nowMs: number): boolean {
    const isStill = progress !== undefined && progress === this.progress;
    this.stillMs = isStill ? this.stillMs + Math.min(nowMs - this.lookedAt, MAX_COUNTED_MS) : 0;
    this.progress = progress;
    this.lookedAt = nowMs;
    if (this.stillMs < SUSPICIOUS_MS) {
      this.waits = undefined;
      return false;
    }
    this.waits ??= this.readWaits();
    if (this.stillMs < this.limitMs) return false;
    const excusedMs = Math.min(longestWaitBetween(this.waits, this.readWaits()), MAX_EXCUSED_LIMITS * this.limitMs);
    return this.stillMs - excusedMs >= this.limitMs;
  }
}
