import { TextBuffer } from "@quoteguard/core/records/text";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readFillId } from "../src/ports/shm/fill-id.ts";

test("a fill's 64-bit id is its decimal text, and 0 is none", () => {
  const edges = Array.from({ length: 20 }, (_, power) => 10n ** BigInt(power)).flatMap((ten) => [[ten], [ten - 1n]]);
  const property = fc.property(fc.bigInt({ min: 0n, max: 2n ** 64n - 1n }), (number) => {
    const id = new TextBuffer();
    readFillId(new Int32Array(BigUint64Array.of(number).buffer), 0, id);
    expect(id.toString()).toBe(number === 0n ? "" : String(number));
  });
  fc.assert(property, { seed: 1, numRuns: 2000, examples: [...edges, [2n ** 64n - 1n]] });
});
