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
      history.append(line, 0, false);
      expect(reader.next - reader.first).toBeGreaterThanOrEqual(Math.min(lines.length, capacity, 3));
      expect(reader.read(reader.first, 100)).toEqual(lines.slice(reader.first - start));
      expect(reader.read(reader.first - 1, 100)).toBeUndefined();
    }
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test("rejects push out only rejects, and every way of reading gives the kept lines in order", () => {
  const kinds = fc.array(fc.constantFrom("purge", "reject", "skipped"), { minLength: 1, maxLength: 60, size: "max" });
  const property = fc.property(fc.integer({ min: 1, max: 12 }), kinds, (capacity, sent) => {
    const history = new History(createHistory(capacity));
    for (const [index, kind] of sent.entries()) {
      const line = new ByteWriter(16);
      line.text(utf8(`${index + 1}\n`));
      if (kind === "skipped") history.skip(1);
      else history.append(line, 0, kind === "reject");
    }
    const seqsOf = (wanted) => sent.flatMap((kind, index) => (kind === wanted ? [index + 1] : []));
    const first = (seqsOf("purge").at(-capacity - 1) ?? 0) + 1;
    const kept = [...seqsOf("purge"), ...seqsOf("reject").slice(-capacity)]
      .filter((seq) => seq >= first)
      .sort((a, b) => a - b);
    expect([history.first, history.next]).toEqual([first, sent.length + 1]);
    expect(history.read(first, 100).map(Number)).toEqual(kept);
    expect(history.before(history.next, 100).lines.map(({ seq }) => seq)).toEqual(kept);

    const [paged, copied] = [[], new ByteWriter()];
    for (let seq = first; seq < history.next; seq = history.page(seq, 2).next)
      paged.push(...history.page(seq, 2).lines);
    for (let seq = first; seq < history.next; ) seq = history.copyNext(seq, history.next, () => true, copied);
    expect(paged.map(({ seq }) => seq)).toEqual(kept);
    expect(Buffer.from(copied.bytes.subarray(0, copied.length)).toString()).toBe(
      kept.map((seq) => `${seq}\n`).join(""),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
