import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Config } from "@quoteguard/config/config";
import { Fill } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import type { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import { packDate } from "@quoteguard/core/model/series";
import type { Settings } from "@quoteguard/core/model/settings";
import { Space } from "@quoteguard/core/records/directory";
import { Flag } from "@quoteguard/core/records/layout";
import { seriesHigh, seriesLow } from "@quoteguard/core/records/series-key";
import { Random } from "@quoteguard/venue/random";

const BADGES = 50;
const CLASSES = 40;
const STRIKES = 10;
const EXPIRATION = packDate(2099, 12, 18);
const VOLUME_THRESHOLD = 500_000;
const FILLS_PER_TRIP = 1000;
const ID_DIGITS = 12;
const ZERO = 0x30;

export const LOAD_SETTINGS: Settings = {
  thresholds: { periodMs: 1000, percentage: 20_000_000, volume: VOLUME_THRESHOLD, delta: 1e9, vega: 1e9 },
};

export const LOAD_CONFIG: Config = {
  ...LOAD_SETTINGS,
  listen: { lines: "127.0.0.1:0", sqf: false, http: false },
  logins: { engine: { role: "feed", password: "benchmark" } },
};

/**
 * The load that is hardest on snapshots: nearly every event is an execution with an id of its own, over 2,000 books and
 * 40,000 series. One in a thousand trips its class, which then re-enters. It makes no garbage.
 */
export class JournalLoad {
  events = 0;
  private readonly fill: Fill = new Fill();
  private readonly random: Random = new Random(1);
  private readonly badges: number[];
  private readonly roots: number[];
  private trippedClass: number | undefined = undefined;

  constructor(private readonly sequencer: Sequencer) {
    this.badges = Array.from({ length: BADGES }, (_, n) => sequencer.name(Space.Badge, `MM${n}`));
    this.roots = Array.from({ length: CLASSES }, (_, n) => sequencer.root(`R${n}X`));
    this.fill.available = 1000;
    this.fill.id.set("0".repeat(ID_DIGITS));
  }

  write(events: number): void {
    for (let left = events; left > 0; left--, this.events++) {
      if (this.trippedClass === undefined) {
        this.execute();
      } else {
        this.sequencer.reenter(this.fill.badge, this.trippedClass);
        this.trippedClass = undefined;
      }
    }
  }

  private execute(): void {
    const { fill, random, sequencer } = this;
    const root = random.pick(this.roots);
    const trips = this.events % FILLS_PER_TRIP === 0;
    fill.badge = random.pick(this.badges);
    fill.seriesHigh = seriesHigh(root, EXPIRATION);
    fill.seriesLow = seriesLow(random.between(1, STRIKES) * 5000, random.between(0, 1) === 1);
    fill.flags = random.between(0, 1) * Flag.Sell;
    fill.quantity = trips ? VOLUME_THRESHOLD + 1 : random.between(1, 20);
    let digit = ID_DIGITS - 1;
    for (; fill.id.bytes[digit] === ZERO + 9; digit--) fill.id.bytes[digit] = ZERO;
    fill.id.bytes[digit]++;
    sequencer.execution(fill);
    if (trips) this.trippedClass = sequencer.state.directory.classOfRoot[root];
  }
}

export function journalBytes(dataDir: string): number {
  const folder = join(dataDir, "journal");
  const sizes = readdirSync(folder).map((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0);
  return sizes.reduce((sum, size) => sum + size, 0);
}
