import type { FeedSink } from "./feed-sink.ts";

/** Saves a feed's inbound position only once the journal holds all that came before it. One sync is in flight at a time. */
export class Checkpoints {
  private waiting: (() => void) | undefined;
  private running: Promise<void> | undefined;

  constructor(private readonly sink: FeedSink) {}

  /** Runs `save` when all that was submitted is journalled, unless a later call has replaced it by then. */
  afterSync(save: () => void): void {
    this.waiting = save;
    this.running ??= this.run();
  }

  /** Resolves when no sync is in flight. */
  async settled(): Promise<void> {
    await this.running;
  }

  private async run(): Promise<void> {
    // Lets the rest of the same read share this sync.
    await undefined;
    for (let save = this.waiting; save !== undefined; save = this.waiting) {
      this.waiting = undefined;
      // The journal reports its own failure. Here it only means that the position must stay behind.
      await this.sink.sync().then(save, () => {});
    }
    this.running = undefined;
  }
}
