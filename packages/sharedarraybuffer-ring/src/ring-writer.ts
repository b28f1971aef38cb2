import { Doorbell } from "./doorbell.ts";
import { Cursor, type Ring } from "./ring.ts";

/** The writing end: while there is `room`, fill the slot at `index` and `advance`; then `publish` the batch. */
export class RingWriter {
  private readonly cursors: Int32Array;
  private readonly readerBell: Doorbell;
  private readonly capacity: number;
  private readonly isLocal: boolean;
  private position: number;
  private published: number;
  /** How far the writer may go, as of the last look at the reader's cursor. */
  private limit: number;

  constructor(ring: Ring) {
    this.cursors = new Int32Array(ring.cursors);
    this.readerBell = new Doorbell(ring.readerBell);
    this.capacity = ring.capacity | 0;
    this.isLocal = ring.isLocal;
    this.position = Atomics.load(this.cursors, Cursor.Written);
    this.published = this.position;
    this.limit = this.position;
  }

  /** At least how many slots are free. After 0, the writer's bell rings when the reader frees some. */
  room(): number {
    return (this.limit - this.position) | 0 || this.lookForRoom();
  }

  get index(): number {
    return this.position & (this.capacity - 1);
  }

  advance(slots: number): void {
    this.position = (this.position + slots) | 0;
  }

  publish(): void {
    if (this.published === this.position) return;
    this.published = this.position;
    if (this.isLocal) this.cursors[Cursor.Written] = this.position;
    else Atomics.store(this.cursors, Cursor.Written, this.position);
    this.readerBell.ring();
  }

  private lookForRoom(): number {
    this.limit = (Atomics.load(this.cursors, Cursor.Read) + this.capacity) | 0;
    if (this.limit === this.position && Atomics.load(this.cursors, Cursor.WriterWaits) === 0) {
      Atomics.store(this.cursors, Cursor.WriterWaits, 1);
      // The reader may have released just before it could see the flag.
      this.limit = (Atomics.load(this.cursors, Cursor.Read) + this.capacity) | 0;
    }
    return (this.limit - this.position) | 0;
  }
}
