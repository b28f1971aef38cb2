import fc from "fast-check";
import { expect, test } from "vitest";
import { ByteWriter, utf8 } from "../src/byte-writer.ts";
import { createHistory, History, HistoryReader } from "../src/history.ts";

test("the history keeps the newest lines whole, however their lengths wrap, with numbers beyond 32 bits", () => {
  const lengths = fc.array(fc.integer({ min: 1, max: 4000 }), { minLength: 1, maxLength: 100, size: "max" });
  const property = fc.property(fc.integer({ min: 1, max: 20 }), lengths, (capacity, lineLengths) => {
    const memory = createHistory(capacity);
    const [history, reader] = [new History(memory), new HistoryReader(memory)];
    const start = 2 ** 32 - 10;
    history.continueAt(start);
    const lines = [];
    for (const length of lineLengths) {
      lines.push(`${lines.length}`.padEnd(length, `-${lines.length}`));
      const bytes = utf8(`${lines.at(-1)}\n`);
      const line = new ByteWriter(1);
      line.append(bytes, 0, bytes.length);
      history.append(line, 0);
      expect(reader.next - reader.first).toBeGreaterThanOrEqual(Math.min(lines.length, capacity, 3));
      expect(reader.read(reader.first)).toEqual(lines.slice(reader.first - start));
      expect(reader.read(reader.first - 1)).toBeUndefined();
    }
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});
