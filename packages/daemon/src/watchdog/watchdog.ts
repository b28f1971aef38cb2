import { LOOK_MS, StallTimer } from "./stall-timer.ts";

export interface Watch {
  limitMs: number;
  /** Changes while the thread works, and is `undefined` while it has nothing to do. */
  progress(): number | undefined;
  /** Called when the thread is first found stalled, and with `false` if it moves again. */
  onChange(isStalled: boolean): void;
}

/** Looks at the other threads' progress in shared memory, which costs them nothing. */
export class Watchdog {
  private readonly watches: (Watch & { timer: StallTimer; isStalled: boolean })[] = [];
  private looks: NodeJS.Timeout | undefined;

  add(watch: Watch): void {
    this.watches.push({ ...watch, timer: new StallTimer(watch.limitMs), isStalled: false });
  }

  /** `onLook` shows that this thread is alive in turn. */
  start(onLook: () => void): void {
    this.looks = setInterval(() => {
      onLook();
      this.look();
    }, LOOK_MS);
  }

  stop(): void {
    clearInterval(this.looks);
  }

  private look(): void {
    const nowMs = performance.now();
    for (const watch of this.watches) {
      const isStalled = watch.timer.isStalled(watch.progress(), nowMs);
      if (isStalled === watch.isStalled) continue;
      watch.isStalled = isStalled;
      watch.onChange(isStalled);
    }
  }
}
