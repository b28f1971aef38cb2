/** Does a long job a little at a time, with a turn of the event loop in between, so that a new purge never waits for it all. */
export class InTurns {
  private next: NodeJS.Immediate | undefined;

  /** @param part does a bounded part, and returns whether more may be left */
  constructor(private readonly part: () => boolean) {}

  /** Does the first part now. */
  start(): void {
    this.stop();
    if (this.part()) this.next = setImmediate(() => this.start());
  }

  stop(): void {
    clearImmediate(this.next);
  }
}
