import { expect, test } from "vitest";
import { OrdersById } from "../src/orders-by-id.ts";
import { Random } from "../src/random.ts";

test("the table of orders agrees with a Map as it grows and as orders leave", () => {
  const random = new Random(1);
  const [table, map] = [new OrdersById(), new Map()];
  for (let event = 0; event < 20_000; event++) {
    const id = `o${random.between(0, event >> 3)}`;
    const live = map.get(id);
    if (table.get(id) !== live) expect.fail(`${id} differs at step ${event}`);
    if (live === undefined) {
      map.set(id, { id, event });
      table.add(map.get(id));
    } else {
      map.delete(id);
      table.delete(live);
    }
  }
  expect(table.oldestFirst()).toEqual([...map.values()]);
});
