import { newHistogram } from "@quoteguard/purge-notifier/latency";
import type { Histogram } from "hdr-histogram-js";
import { inTurn } from "../support/alternate.ts";
import { type Figures, sized } from "../support/figures.ts";
import { percentiles } from "../support/percentiles.ts";
import { play } from "./polling-client.ts";
import type { Fill, Way } from "./ways.ts";

/** A process whose purges are timed at a client that polls. */
export interface Side {
  pid: number;
  /** The nanoseconds from each of so many fills to its purge, each after this rest. */
  sweep(count: number, restUs: number): Promise<Histogram>;
}

/** By round. */
export interface Rested {
  after1Ms: Histogram[];
  after20Ms: Histogram[];
}

let ids = 0;

/** A fill that trips MM01 in class 0. */
export function sweepFill(): Fill {
  return { badge: "MM01", optionsClass: 0, sell: true, quantity: 30_000, id: ++ids };
}

/** One of a run of MM02's fills that trip nothing: they go round so many classes, and change sides each time round. */
export function smallFill(index: number, classes: number): Fill {
  const sell = Math.floor(index / classes) % 2 === 0;
  return { badge: "MM02", optionsClass: index % classes, sell, quantity: 1, id: ++ids };
}

/** Each sweep is followed by a re-entry, which is not timed. */
export function sideOf(way: Way): Side {
  return {
    pid: way.pid,
    async sweep(count: number, restUs: number): Promise<Histogram> {
      const steps = Array.from({ length: count }, () => [
        { to: way.fills, message: way.encode(sweepFill()), answer: way.purge, restUs },
        way.reentry,
      ]);
      const latency = newHistogram();
      for (const [index, nanos] of (await play(way.purges, steps.flat())).entries()) {
        if (index % 2 === 0) latency.recordValue(nanos);
      }
      return latency;
    },
  };
}

/** Times the sides in turn. All but the one being timed are suspended, so that none spins on another's core. */
export async function measureRested<Name extends string>(sides: Record<Name, Side>): Promise<Record<Name, Rested>> {
  const all = Object.entries<Side>(sides);
  const signalAll = (signal: NodeJS.Signals): void => {
    for (const [, { pid }] of all) process.kill(pid, signal);
  };
  const turnOf = (side: Side) => async (): Promise<Histogram[]> => {
    signalAll("SIGSTOP");
    process.kill(side.pid, "SIGCONT");
    await side.sweep(sized(2000, 20), 20);
    return [await side.sweep(sized(1000, 20), 1000), await side.sweep(sized(50, 2), 20_000)];
  };
  try {
    const rounds = await inTurn(Object.fromEntries(all.map(([name, side]) => [name, turnOf(side)])), sized(7, 1));
    const rested = (name: string): Rested => ({
      after1Ms: rounds[name].map(([short]) => short),
      after20Ms: rounds[name].map(([, long]) => long),
    });
    return Object.fromEntries(all.map(([name]) => [name, rested(name)])) as Record<Name, Rested>;
  } finally {
    signalAll("SIGCONT");
  }
}

/** A round has too few samples after 20 ms for any percentile but the median. */
export function restedFigures(name: string, { after1Ms, after20Ms }: Rested): Figures {
  const key = `${name}After20MsP50Us`;
  return { ...percentiles(name, after1Ms), [key]: percentiles(`${name}After20Ms`, after20Ms)[key] };
}
