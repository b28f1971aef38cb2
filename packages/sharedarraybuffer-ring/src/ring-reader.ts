import { Doorbell } from "./doorbell.ts";
import { Cursor, type Ring } from "./ring.ts";

/** The reading end: `poll`, read the slot at `index` and `advance` until it `isEmpty`; then `release` the batch. */
export class RingReader {
  private readonly cursors: Int32Array;
  private readonly writerBell: Doorbell;
  private readonly capacity: number;
  private readonly isLocal: boolean;
  private position: number;
  private released: number;
  /** The writer's cursor, as of the last poll. */
  private limit: number;

  constructor(ring: Ring) {
    this.cursors = new Int32Array(ring.cursors);
    this.writerBell = new Doorbell(ring.writerBell);
    this.capacity = ring.capacity | 0;
    this.isLocal = ring.isLocal;
    this.position = Atomics.load(this.cursors, Cursor.Read);
    this.released = this.position;
    this.limit = this.position;
  }

  /** How many slots wait to be read. */
  poll(): number {
    this.limit = Atomics.load(this.cursors, Cursor.Written);
    return (this.limit - this.position) | 0;
  }

  /** At least how many slots wait. It looks at the writer's cursor only when it knows of none. */
  waiting(): number {
    return (this.limit - this.position) | 0 || this.poll();
  }

  /** As of the last poll. */
  get isEmpty(): boolean {
    return this.position === this.limit;
  }

  get index(): number {
    return this.position & (this.capacity - 1);
  }

  advance(slots: number): void {
    this.position = (this.position + slots) | 0;
  }

  release(): void {
    if (this.released === this.position) return;
    this.released = this.position;
    if (this.isLocal) this.cursors[Cursor.Read] = this.position;
    else Atomics.store(this.cursors, Cursor.Read, this.position);
    if (Atomics.load(this.cursors, Cursor.WriterWaits) === 0) return;
    Atomics.store(this.cursors, Cursor.WriterWaits, 0);
    this.writerBell.ring();
  }
}
