import { setImmediate } from "node:timers/promises";
import { type Explanation, isPartial } from "@quoteguard/core/model/explanation";
import { InputError } from "@quoteguard/core/model/input-error";
import type { Notification } from "@quoteguard/core/model/notifications";
import { readCatalog } from "@quoteguard/journal/catalog";
import type { Disk } from "@quoteguard/journal/disk";
import { readFrames } from "../history/stored-journal.ts";
import { Explainer } from "./explainer.ts";

const BUSY_MS = 20;

/**
 * Explains the notification with this `seq`, reading from the nearest snapshot, or from an earlier one if the window
 * reaches back past it. The daemon may be running. Throws an `InputError` if there is nothing to explain under that number.
 */
export async function explainSeq(disk: Disk, seq: number): Promise<Explanation> {
  let best: Explanation | undefined;
  for (const start of readCatalog(disk).starts.toReversed()) {
    best = (await explainFrom(disk, start, seq)) ?? best;
    if (best !== undefined && !isPartial(best)) break;
  }
  if (best === undefined)
    throw new InputError(
      `seq ${seq} is not in the journal: it is older than what is kept, or was lost to a failing disk`,
      "seq",
    );
  return best;
}

/** `undefined` if it came before this start. */
async function explainFrom(disk: Disk, start: number, seq: number): Promise<Explanation | undefined> {
  let notification: Notification | undefined;
  let explanation: Explanation | undefined;
  const explainer = new Explainer({
    wants(candidate: Notification, number: number): boolean {
      if (number === seq) notification = candidate;
      return number === seq;
    },
    explained(found: Explanation): void {
      explanation = found;
    },
  });
  let rested = performance.now();
  for (const { batch } of readFrames({ disk }, { from: start })) {
    explainer.decide(batch.records, 0, batch.end);
    if (explainer.rerun.seq >= seq) {
      if (notification === undefined || explanation !== undefined) return explanation;
      throw new InputError(nothingToExplain(`seq ${seq}`, [notification]), "seq");
    }
    if (performance.now() - rested < BUSY_MS) continue;
    // The thread that asks may have other questions to answer.
    await setImmediate();
    rested = performance.now();
  }
  throw new InputError(`there is no seq ${seq}: the latest notification is ${explainer.rerun.seq}`, "seq");
}

export function nothingToExplain(what: string, notifications: Notification[]): string {
  const types = [...new Set(notifications.map(({ type }) => type))].join(", ");
  return `${what} has no purge, order-block or order-reject to explain${types && `, only: ${types}`}`;
}
