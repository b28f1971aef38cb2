import { COUNTERS } from "../../model/counters.ts";
import type { CounterName } from "../../model/notifications.ts";
import { Counter } from "../../records/verdict.ts";
import type { BookRow } from "./book-row.ts";
import { mayRunExceedPercentage } from "./counters/percentage.ts";
import { Rate } from "./rows.ts";

/** The most that one contract in a book's window adds to each counter. A share does not go by contracts alone. */
const MOST_PER_CONTRACT: Record<CounterName, (book: BookRow) => number> = {
  percentage: () => 0,
  volume: () => 1,
  delta: () => 1,
  vega: () => 1,
  executions: () => 1,
  notional: (book) => book.steepest(Rate.Price),
  modelDelta: (book) => book.steepest(Rate.Delta),
  modelVega: (book) => book.steepest(Rate.Vega),
};

const LARGEST_WORD = 2 ** 31 - 1;
/** A window that stops being safe is walked. With so many contracts at most, that takes about a millisecond at worst. */
const MOST_SAFE_VOLUME = 2 ** 16;

/** Works out how many contracts the window can hold in safety. Call it when a limit or a steepest rate has changed. */
export function findSafeVolumes(book: BookRow): void {
  book.safeVolume = MOST_SAFE_VOLUME;
  book.safeNetVolume = LARGEST_WORD;
  for (let counter = 0; counter < Counter.Count; counter++) {
    const { name, nets } = COUNTERS[counter];
    const contracts = Math.floor(book.limit(counter) / MOST_PER_CONTRACT[name](book));
    if (contracts < book.safeVolume) book.safeVolume = contracts;
    if (nets && contracts < book.safeNetVolume) book.safeNetVolume = contracts;
  }
}

/** Whether the window holds too little to exceed any limit, even if nothing in it were offset. Most windows do. */
export function isSafe(book: BookRow): boolean {
  return book.volume <= book.safeVolume && !mayRunExceedPercentage(book);
}

/** Whether a part of the window could exceed a limit that the whole does not. */
export function mayRunExceed(book: BookRow): boolean {
  return book.volume > book.safeNetVolume || mayRunExceedPercentage(book);
}
