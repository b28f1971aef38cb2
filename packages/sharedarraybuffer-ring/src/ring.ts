/**
 * A ring of fixed-size slots between one writing and one reading thread. It can be posted to a thread as it is.
 *
 *   cursors:  byte 0           128             256
 *             +---------------+---------------+------------------+
 *             | written       | read          | writer waits     |
 *             +---------------+---------------+------------------+
 *
 * Each cursor counts slots, wraps at 32 bits, and has its own pair of cache lines. Slots are read and written in place
 * with plain accesses; the atomic store of a cursor is the fence that hands them over.
 */
export interface Ring {
  slots: SharedArrayBuffer;
  cursors: SharedArrayBuffer;
  capacity: number;
  /** The doorbells of the two threads. */
  writerBell: SharedArrayBuffer;
  readerBell: SharedArrayBuffer;
  /** Both ends are on one thread, so a cursor is stored with no fence, which would wait for every cache miss before it. */
  isLocal: boolean;
}

export enum Cursor {
  Written = 0,
  Read = 32,
  WriterWaits = 64,
  Bytes = 384,
}

export interface RingOptions {
  slotBytes: number;
  /** A power of two. */
  capacity: number;
  writerBell: SharedArrayBuffer;
  readerBell: SharedArrayBuffer;
  isLocal?: boolean;
  /** Where the cursors start. */
  start?: number;
}

export function createRing(options: RingOptions): Ring {
  const { slotBytes, capacity, writerBell, readerBell, isLocal = false, start = 0 } = options;
  if (!Number.isInteger(Math.log2(capacity)) || capacity < 1 || capacity > 2 ** 30) {
    throw new RangeError(`ring capacity ${capacity}: expected a power of two from 1 to 2^30`);
  }
  const cursors = new SharedArrayBuffer(Cursor.Bytes);
  const words = new Int32Array(cursors);
  words[Cursor.Written] = start;
  words[Cursor.Read] = start;
  return { slots: new SharedArrayBuffer(slotBytes * capacity), cursors, capacity, writerBell, readerBell, isLocal };
}

/** The reader's cursor, which moves whenever it releases slots. Any thread may ask. */
export function readCountOf(ring: Ring): number {
  return Atomics.load(new Int32Array(ring.cursors), Cursor.Read);
}

/** The slots that are published and not yet released. Any thread may ask. */
export function depthOf(ring: Ring): number {
  const cursors = new Int32Array(ring.cursors);
  const read = Atomics.load(cursors, Cursor.Read);
  return Math.min((Atomics.load(cursors, Cursor.Written) - read) | 0, ring.capacity);
}
