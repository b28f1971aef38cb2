import { Fill } from "@quoteguard/core/intake/sequencer/sequencer";
import { MAX_PRICE, MAX_QUANTITY } from "@quoteguard/core/model/limits";
import { NANOS_PER_SECOND } from "@quoteguard/core/model/time/instant";
import { Flag, Id } from "@quoteguard/core/records/layout";
import { printable } from "@quoteguard/protocols/protocol-error";
import { SideCode } from "@quoteguard/protocols/sqf/codes";
import { unixSecondsOf } from "@quoteguard/protocols/sqf/eastern-time";
import { writeExecutionId } from "@quoteguard/protocols/sqf/instruments";
import { NE } from "@quoteguard/protocols/sqf/messages";
import type { ExecutionRelay } from "./execution-relay.ts";
import type { Sender } from "./sender.ts";

const fill = new Fill();

/**
 * Takes a matching engine's NE, with no garbage.
 * @throws ForbiddenError if its badge takes its fills from another source
 */
export function readExecution(sender: Sender, relay: ExecutionRelay, buffer: Buffer, at: number): void {
  const { sequencer } = sender;
  const { instruments, clock } = sequencer.state;
  const badge = sender.badge(NE.badge, buffer, at);
  const row = instruments.find(NE.instrumentId.read(buffer, at) | 0);
  const side = NE.side.read(buffer, at);
  const quantity = NE.contracts.read(buffer, at) | 0;
  const hasSide = side === SideCode.buy || side === SideCode.sell;
  sender.connection.feed.sources.checkPortFill(badge);
  if (badge === Id.None || row === 0 || !hasSide || quantity < 1 || quantity > MAX_QUANTITY) {
    purgeForLostFill(sender, badge, faultOf(badge, row, hasSide, buffer, at));
    return;
  }
  // No counter reads the price or the engine's own time, so an odd one must not cost the fill.
  const price = NE.price.read(buffer, at);
  const nanos = NE.nanoseconds.read(buffer, at) | 0;
  fill.badge = badge;
  fill.seriesHigh = instruments.seriesHigh(row);
  fill.seriesLow = instruments.seriesLow(row);
  fill.flags = (side === SideCode.sell ? Flag.Sell : 0) | Flag.OwnTime;
  fill.quantity = quantity;
  fill.price = price >= 0 && price <= MAX_PRICE ? price : Id.None;
  fill.ownSeconds = unixSecondsOf(NE.seconds.read(buffer, at), clock.seconds >>> 0) | 0;
  fill.ownNanos = nanos >= 0 && nanos < NANOS_PER_SECOND ? nanos : 0;
  writeExecutionId(buffer, at, fill.id);
  relay.source = buffer;
  relay.sourceAt = at;
  sequencer.execution(fill);
  relay.source = undefined;
}

/** A fill that cannot be counted leaves its badge unprotected. One without a badge may have been anyone's. */
export function purgeForLostFill(sender: Sender, badge: number, cause: string): void {
  const { feed } = sender.connection;
  if (badge === Id.None) feed.purgeBadges(undefined, "fault");
  else feed.purge(badge, "fault");
  sender.warn(`${cause}: ${badge === Id.None ? "every" : "its"} badge is purged`);
}

function faultOf(badge: number, row: number, hasSide: boolean, buffer: Buffer, at: number): string {
  const message = NE.decode(buffer, at);
  const subject = `NE of badge "${printable(message.badge)}"`;
  if (badge === Id.None) return `${subject} names no badge`;
  if (row === 0) return `${subject} is in instrument ${message.instrumentId}, which no AD has listed`;
  return hasSide ? `${subject} has ${message.contracts} contracts, not 1 to 999,999` : `${subject} has no side B or S`;
}
