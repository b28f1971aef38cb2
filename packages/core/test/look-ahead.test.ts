import { expect, test } from "vitest";
import { Engine } from "../src/engine.ts";
import { firmWideDay, seeded } from "./model/generated-day.ts";
import { play, submit } from "./model/play.ts";

// A batch that is too short to be read ahead meets the guesses that were made for other records.
test("a day is decided alike event by event, and in batches of any length", () => {
  for (let seed = 1; seed <= 8; seed++) {
    const random = seeded(seed);
    const { config, events } = firmWideDay(seed, 1500, { delays: seed > 4 });
    const [single, batched] = [new Engine(config), new Engine(config)];
    const expected = events.flatMap((event) => submit(single, event));
    const notifications = events.flatMap((event, index) => {
      play(batched.intake.reader, event);
      return random.chance(index % 200 < 50 ? 0.05 : 0.6) ? batched.decide() : [];
    });
    expect(expected.length).toBeGreaterThan(50);
    expect([...notifications, ...batched.decide()], `seed ${seed}`).toEqual(expected);
  }
});
