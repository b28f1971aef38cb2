import { setTimeout as sleep } from "node:timers/promises";
import { connectStaff } from "@quoteguard/cli/bench/loopback";
import { LOCKED_BADGE, LOCKED_GROUP } from "@quoteguard/daemon/rehearsal/names";
import { inTurn } from "../support/alternate.ts";
import { median, report, sized } from "../support/figures.ts";
import { Sweeper, startListedDaemon } from "../wire/sweeper.ts";

/** Every sweep follows this pause, the first and the later ones alike, so that all find the threads asleep. */
const PAUSE_MS = 20;

async function oneStart(warmUp: boolean): Promise<Record<string, number>> {
  const daemon = await startListedDaemon({ warmUp });
  const [sweeper, staff] = [await Sweeper.ofDaemon(daemon), await connectStaff(daemon)];
  const trip = (): Promise<number> => sleep(PAUSE_MS).then(() => sweeper.sweepOnce());
  const lock = async (): Promise<number> => {
    for (let allowed = 2; allowed > 0; allowed--) await sweeper.sweepOnce(LOCKED_BADGE);
    const nanos = await sleep(PAUSE_MS).then(() => sweeper.sweepOnce(LOCKED_BADGE, 2));
    staff.send({ type: "staff-reenter", group: LOCKED_GROUP });
    await staff.sync();
    return nanos;
  };
  await sleep(sized(500, 0));
  const first = { FirstTrip: await trip(), FirstLock: await lock() };
  await sweeper.sweepMany(sized(10_000, 10));
  const later = await inTurn({ trip, lock }, sized(21, 1));
  sweeper.close();
  await staff.close();
  await daemon.stop();
  return { ...first, SteadyTrip: median(later.trip), SteadyLock: median(later.lock) };
}

const starts = await inTurn({ warm: () => oneStart(true), cold: () => oneStart(false) }, sized(7, 1));
const figures = Object.entries(starts).flatMap(([name, rounds]) =>
  Object.keys(rounds[0]).map((key) => [`${name}${key}Us`, median(rounds.map((round) => round[key])) / 1000]),
);
report(Object.fromEntries(figures));
