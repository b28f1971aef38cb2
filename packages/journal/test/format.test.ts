import { Flag, Kind, originOf, Size, Word } from "@quoteguard/core/records/layout";
import { RecordBatch } from "@quoteguard/core/records/records";
import { appendText, TextBuffer } from "@quoteguard/core/records/text";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checksum } from "../src/checksum.ts";
import { KEEP_ALL, KEEP_LASTING, type Kept, MAX_PACKED_WORDS, pack, unpack } from "../src/packing.ts";

function roundTrip(batch: RecordBatch, kept: Kept) {
  const packed = new Int32Array((batch.end / Size.Words) * MAX_PACKED_WORDS);
  const out = new RecordBatch(1);
  expect(unpack(packed, 0, pack(batch.records.words, 0, batch.end, kept, packed, 0), out)).toBe(true);
  return out;
}

const wordsOf = (batch: RecordBatch) => [...batch.records.words.subarray(0, batch.end)];

test("the checksum is MurmurHash3", () => {
  const hash = (words: number[], seed: number) => checksum(Int32Array.from(words), 0, words.length, seed) >>> 0;
  expect(hash([], 1)).toBe(0x514e28b7);
  expect(hash([0], 0)).toBe(0x2362f9de);
  expect(hash([0xffffffff], 0)).toBe(0x76293b50);
  expect(hash([0x87654321], 0x5082edee)).toBe(0x2362f9de);
});

test("any records come back as they were packed", () => {
  const word = fc.oneof(fc.constantFrom(0, 1, -1, -(2 ** 31)), fc.integer());
  const record = fc.tuple(
    fc.constantFrom(Kind.Execution, Kind.Text, Kind.Note, Kind.SeenIds),
    fc.array(word, { minLength: Size.Words, maxLength: Size.Words }),
  );
  const property = fc.property(fc.array(record), (records) => {
    const batch = new RecordBatch(1);
    for (const [kind, words] of records) {
      const at = batch.append(kind, 0, 0);
      batch.records.words.set([(words[0] & ~0xff) | kind, ...words.slice(1)], at);
    }
    expect(wordsOf(roundTrip(batch, KEEP_ALL))).toEqual(wordsOf(batch));
  });
  fc.assert(property, { seed: 4 });
});

test("a segment keeps who sent an event and all of a text, but nothing of the process", () => {
  const batch = new RecordBatch();
  const id = "x".repeat(56);
  batch.append(Kind.Pulse, 0, 0);
  appendText(batch, Kind.RelayText, "hello");
  batch.append(Kind.Relay, 0, 0);
  appendText(batch, Kind.Note, id);
  const at = batch.append(Kind.Execution, 7, 8);
  const head = Kind.Execution | Flag.Numbered;
  batch.records.words.set([head | Flag.Answer, 99, 1, 2, 7, 8, 1234, originOf(5, 300)], at);

  const out = roundTrip(batch, KEEP_LASTING);
  const text = new TextBuffer();
  text.collect(out.records, 0);
  expect(text.toString()).toBe(id);
  expect(wordsOf(out).slice(Size.Words, Size.Words + Word.Payload)).toEqual([head, 0, 1, 2, 7, 8, 0, originOf(5, 0)]);
  expect(out.end).toBe(2 * Size.Words);
});
