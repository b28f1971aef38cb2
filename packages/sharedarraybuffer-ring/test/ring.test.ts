import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import {
  createDoorbell,
  createRing,
  Doorbell,
  depthOf,
  IDLE_STRATEGIES,
  RingReader,
  RingWriter,
} from "../src/index.ts";

const ringOf = (capacity, start, isLocal) =>
  createRing({ slotBytes: 4, capacity, start, isLocal, writerBell: createDoorbell(), readerBell: createDoorbell() });

test.each([false, true])("slots are handed over only by publish and release (on one thread: %s)", (isLocal) => {
  const ring = ringOf(4, 2 ** 31 - 2, isLocal);
  const [writer, reader] = [new RingWriter(ring), new RingReader(ring)];
  expect(writer.room()).toBe(4);
  writer.advance(4);
  expect([writer.room(), reader.poll()]).toEqual([0, 0]);
  writer.publish();
  expect([reader.poll(), depthOf(ring)]).toEqual([4, 4]);
  reader.advance(3);
  expect(writer.room()).toBe(0);
  reader.release();
  expect([writer.room(), depthOf(ring)]).toEqual([3, 1]);
});

test.each([0, 3, 2 ** 31])("a capacity of %d is refused", (capacity) => {
  expect(() => ringOf(capacity)).toThrow(/power of two/);
});

const COUNT = 20_000;

const SENDER = buildSync({
  stdin: {
    resolveDir: import.meta.dirname,
    contents: `
      import { workerData } from "node:worker_threads";
      import { Doorbell, RingWriter, runStages } from "../src/index.ts";
      const { ring, idle } = workerData;
      const [writer, words] = [new RingWriter(ring), new Int32Array(ring.slots)];
      let sent = 0;
      function step() {
        const before = sent;
        for (; sent < ${COUNT} && writer.room() > 0; writer.advance(1)) words[writer.index] = sent++;
        writer.publish();
        return sent - before;
      }
      runStages([{ step }], new Doorbell(ring.writerBell), idle);`,
  },
  bundle: true,
  platform: "node",
  write: false,
}).outputFiles[0].text;

test.each(IDLE_STRATEGIES)(
  "a thread that waits by %s sends every slot in order through a ring that is always full",
  async (idle) => {
    const ring = ringOf(16, -1000);
    const sender = new Worker(SENDER, { eval: true, workerData: { ring, idle } });
    const [reader, words, bell] = [new RingReader(ring), new Int32Array(ring.slots), new Doorbell(ring.readerBell)];
    const received = [];
    while (received.length < COUNT) {
      bell.listen();
      if (reader.poll() === 0) await bell.waitAsync();
      for (; !reader.isEmpty; reader.advance(1)) received.push(words[reader.index]);
      reader.release();
    }
    new Doorbell(ring.writerBell).close();
    expect(await once(sender, "exit")).toEqual([0]);
    expect(received).toEqual([...received.keys()]);
  },
);
