import { inTurn } from "../support/alternate.ts";
import { type Figures, median, medianRatio, report, sized } from "../support/figures.ts";
import { play, SLEEPING } from "../wire/polling-client.ts";
import { smallFill, sweepFill } from "../wire/rested.ts";
import { LISTED_CLASSES, OTHER_CLI } from "../wire/sweeper.ts";
import { openWay, PROTOCOLS, type Way } from "../wire/ways.ts";

const FILLS = sized(100_000, 2000);

/** All the fills are written at once. The last one trips, and its purge, the only one of MM01, shows that all are decided. */
async function fillsPerSecond(way: Way): Promise<number> {
  const fills = [...Array.from({ length: FILLS - 1 }, (_, index) => smallFill(index, LISTED_CLASSES)), sweepFill()];
  const message = Buffer.concat(fills.map(way.encode));
  const [nanos] = await play(way.purges, [{ to: way.fills, message, answer: "MM01", restUs: SLEEPING }, way.reentry]);
  return (FILLS * 1e9) / nanos;
}

const figures: Figures = {};
for (const protocol of PROTOCOLS) {
  const ways: Record<string, Way> = { ours: await openWay(protocol) };
  if (OTHER_CLI !== undefined) ways.other = await openWay(protocol, { cli: OTHER_CLI });
  const bursts = Object.entries(ways).map(([name, way]) => [name, () => fillsPerSecond(way)] as const);
  const { ours, other } = await inTurn(Object.fromEntries(bursts), sized(5, 1));
  await Promise.all(Object.values(ways).map((way) => way.stop()));
  figures[`${protocol}BurstPerSecond`] = median(ours);
  if (other === undefined) continue;
  figures[`${protocol}OtherBurstPerSecond`] = median(other);
  figures[`${protocol}BurstVsOther`] = medianRatio(ours, other);
}
report(figures);
