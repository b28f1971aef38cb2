import fc from "fast-check";
import { expect, test } from "vitest";
import { KeyedRows } from "../../src/tables/keyed-rows.ts";

test("rows are found, and removed ones are not, however far the buckets have been split", () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 0, max: 600 }), { minLength: 500, maxLength: 1500 }), (keys) => {
      const table = new KeyedRows(8, 2);
      const model = new Map();
      for (const key of keys) {
        if (!model.has(key)) {
          model.set(key, table.add(key, -key, 7));
        } else {
          table.remove(model.get(key));
          model.delete(key);
        }
      }
      const all = Array.from({ length: 601 }, (_, key) => key);
      expect(all.map((key) => table.find(key, -key, 7))).toEqual(all.map((key) => model.get(key) ?? 0));
      expect(table.size).toBe(model.size);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("a large table is never copied again, and keeps every row", () => {
  const table = new KeyedRows(12, 2);
  for (let key = 0; key < 100_000; key++) table.add(key, 1, 2);
  const { words } = table;
  for (let key = 100_000; key < 600_000; key++) table.add(key, 1, 2);
  expect(table.words === words).toBe(true);
  let found = 0;
  for (let key = 0; key < 600_000; key++) found += Number(table.find(key, 1, 2) === (key + 1) * 12);
  expect(found).toBe(600_000);
});
