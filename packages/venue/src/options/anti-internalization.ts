import type { Interest, MakerIdentity } from "../book/interest.ts";
import type { System } from "../system.ts";

// Anti-Internalization: BX Options 3, Section 15(c)(1). Auctions and the opening do not come this way.

/** Whether both are one Market Maker's, by badge or by the wider identifier that either has selected. */
export function isSameMaker({ maker }: Interest, { maker: other }: Interest): boolean {
  if (maker === undefined || other === undefined) return false;
  return maker.badge === other.badge || sharesSelected(maker, other) || sharesSelected(other, maker);
}

function sharesSelected(maker: MakerIdentity, other: MakerIdentity): boolean {
  const identifier = maker.antiInternalization;
  return maker[identifier] === other[identifier];
}

/** Before `incoming` trades with `queue`, cancels the older of each pair of one Market Maker. True if there was one. */
export function cancelInternalized(system: System, incoming: Interest, queue: readonly Interest[]): boolean {
  if (incoming.maker === undefined) return false;
  const own = queue.filter((resting) => isSameMaker(incoming, resting));
  for (const resting of own.sort((a, b) => a.event - b.event)) {
    // Interest that comes back to be re-priced can be older than what it meets.
    system.cancel(resting.event > incoming.event ? incoming : resting, "anti-internalization");
    if (incoming.remaining === 0) break;
  }
  return own.length > 0;
}
