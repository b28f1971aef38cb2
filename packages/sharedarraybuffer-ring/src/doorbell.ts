enum Bell {
  State = 0,
  Closed = 1,
  /** A bell has a cache line, and the one beside it, to itself. */
  Bytes = 128,
}

enum State {
  Awake = 0,
  Listening = 1,
}

export function createDoorbell(): SharedArrayBuffer {
  return new SharedArrayBuffer(Bell.Bytes);
}

/**
 * Wakes one thread, whichever of its rings has work. The owner calls `listen`, looks for work once more, and only then
 * waits: whoever published in between has either been seen or sees the listener, so no wake-up is lost.
 */
export class Doorbell {
  private readonly words: Int32Array;

  constructor(buffer: SharedArrayBuffer) {
    this.words = new Int32Array(buffer);
  }

  /** Costs one load unless the owner is listening. */
  ring(): void {
    if (Atomics.load(this.words, Bell.State) === State.Awake) return;
    Atomics.store(this.words, Bell.State, State.Awake);
    Atomics.notify(this.words, Bell.State);
  }

  listen(): void {
    Atomics.store(this.words, Bell.State, State.Listening);
  }

  stopListening(): void {
    Atomics.store(this.words, Bell.State, State.Awake);
  }

  wait(timeoutMs: number): void {
    Atomics.wait(this.words, Bell.State, State.Listening, timeoutMs);
  }

  /** For a thread that has an event loop. The wait does not keep the process alive. */
  async waitAsync(): Promise<void> {
    await Atomics.waitAsync(this.words, Bell.State, State.Listening).value;
  }

  /** Tells the owner to stop once it has no work. */
  close(): void {
    Atomics.store(this.words, Bell.Closed, 1);
    this.ring();
  }

  get isClosed(): boolean {
    return Atomics.load(this.words, Bell.Closed) === 1;
  }
}
