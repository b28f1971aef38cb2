import { type Ring, RingReader, RingWriter } from "@quoteguard/sharedarraybuffer-ring";
import { RingBuffer } from "ringbuf.js";

/** Both ends spin. The sender writes all 32 bytes of each record, and the receiver adds them up. */
export const RING_RECORDS = 8192;
const DOUBLES_PER_RECORD = 4;

export interface Transfer {
  /** Ours, or the storage of a ringbuf.js ring. */
  ring: Ring | SharedArrayBuffer;
  records: number;
  batch: number;
}

/** Each batch is a call of its own, so that it is compiled as a function and not in the middle of a loop. */
export function send({ ring, records, batch }: Transfer): void {
  const sendBatch = ring instanceof SharedArrayBuffer ? ringbufSender(ring) : ourSender(ring);
  for (let sent = 0; sent < records; ) sent += sendBatch(sent, Math.min(batch, records - sent));
}

export function receive({ ring, records, batch }: Transfer): void {
  const sum = new Float64Array(1);
  const receiveBatch =
    ring instanceof SharedArrayBuffer ? ringbufReceiver(ring, batch, sum) : ourReceiver(ring, batch, sum);
  for (let received = 0; received < records; ) received += receiveBatch();
  if (sum[0] !== (records * (records - 1)) / 2 + 6 * records) throw new Error("the records did not all arrive");
}

function fillRecords(doubles: Float64Array, start: number, count: number, first: number): void {
  for (let record = 0, at = start; record < count; record++, at += DOUBLES_PER_RECORD) {
    doubles[at] = first + record;
    doubles[at + 1] = 1;
    doubles[at + 2] = 2;
    doubles[at + 3] = 3;
  }
}

function addRecords(doubles: Float64Array, start: number, count: number, sum: Float64Array): void {
  let total = 0;
  for (let record = 0, at = start; record < count; record++, at += DOUBLES_PER_RECORD) {
    total += doubles[at] + doubles[at + 1] + (doubles[at + 2] + doubles[at + 3]);
  }
  sum[0] += total;
}

function ourSender(ring: Ring): (first: number, most: number) => number {
  const writer = new RingWriter(ring);
  const doubles = new Float64Array(ring.slots);
  return (first, most) => {
    const count = Math.min(most, writer.room(), RING_RECORDS - writer.index);
    fillRecords(doubles, writer.index * DOUBLES_PER_RECORD, count, first);
    writer.advance(count);
    writer.publish();
    return count;
  };
}

function ourReceiver(ring: Ring, batch: number, sum: Float64Array): () => number {
  const reader = new RingReader(ring);
  const doubles = new Float64Array(ring.slots);
  return () => {
    const count = Math.min(batch, reader.waiting(), RING_RECORDS - reader.index);
    addRecords(doubles, reader.index * DOUBLES_PER_RECORD, count, sum);
    reader.advance(count);
    reader.release();
    return count;
  };
}

/** Its storage has one element more than its capacity, so with this capacity no record lies across the end. */
export function ringbufStorage(): SharedArrayBuffer {
  return RingBuffer.getStorageForCapacity(RING_RECORDS * DOUBLES_PER_RECORD - 1, Float64Array);
}

/** Writes in place, which is the fastest way that ringbuf.js has. */
function ringbufSender(storage: SharedArrayBuffer): (first: number, most: number) => number {
  const ring = new RingBuffer(storage, Float64Array);
  let next = 0;
  const write = (doubles: unknown, start: number, length: number, _start: number, wrapped: number): number => {
    fillRecords(doubles as Float64Array, start, length / DOUBLES_PER_RECORD, next);
    fillRecords(doubles as Float64Array, 0, wrapped / DOUBLES_PER_RECORD, next + length / DOUBLES_PER_RECORD);
    return length + wrapped;
  };
  return (first, most) => {
    const count = Math.min(most, Math.floor(ring.availableWrite() / DOUBLES_PER_RECORD));
    next = first;
    if (count > 0) ring.writeCallbackWithOffset(count * DOUBLES_PER_RECORD, write);
    return count;
  };
}

/** It can only be read by copying out. */
function ringbufReceiver(storage: SharedArrayBuffer, batch: number, sum: Float64Array): () => number {
  const ring = new RingBuffer(storage, Float64Array);
  const doubles = new Float64Array(batch * DOUBLES_PER_RECORD);
  return () => {
    const count = ring.pop(doubles) / DOUBLES_PER_RECORD;
    addRecords(doubles, 0, count, sum);
    return count;
  };
}
