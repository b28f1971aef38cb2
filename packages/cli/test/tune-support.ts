import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { runCli, tempDir } from "../../daemon/test/serve/harness.ts";

export const START = Date.parse("2026-03-02T14:30:00Z");

/** Seeded fills that come in bursts, some of them across every class at once. */
export function burstyFills({ badges = ["MM01"], classes = ["SPY"], bursts = 40, days = 1 }) {
  let state = 7;
  const below = (limit) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % limit;
  };
  const pick = (list) => list[below(list.length)];
  const fills = [];
  for (let day = 0; day < days; day++) {
    for (let burst = 0, time = START + day * 86_400_000; burst < bursts; burst++) {
      time += below(Math.ceil(40_000_000 / bursts));
      const isWide = below(8) === 0;
      const [badge, root] = [pick(badges), pick(classes)];
      for (let left = isWide ? 50 : 1 + below(9); left > 0; left--) {
        time += below(60);
        const quantity = 1 + below(isWide ? 90 : 40);
        fills.push({
          time,
          badge: isWide ? pick(badges) : badge,
          series: `${isWide ? pick(classes) : root}260320${pick(["C", "P"])}0050${below(3)}000`,
          side: pick(["buy", "sell", "sell"]),
          quantity,
          available: quantity + below(120),
        });
      }
    }
  }
  return fills;
}

/** Writes the input into a new folder, in which the commands then run. */
export function prepare(config, events) {
  const dir = tempDir();
  writeFileSync(join(dir, "config.json"), JSON.stringify(config));
  writeFileSync(join(dir, "events.jsonl"), events.map((event) => JSON.stringify(event)).join("\n"));
  const cli = (...args) => runCli(args, { cwd: dir });
  return { dir, cli, tune: (...flags) => cli("tune", "events.jsonl", "--config", "config.json", ...flags) };
}
