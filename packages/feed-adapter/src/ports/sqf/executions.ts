import { Fill } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import type { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import { Flag, Id } from "@quoteguard/core/records/layout";
import { printable } from "@quoteguard/protocols/protocol-error";
import { SideCode } from "@quoteguard/protocols/sqf/codes";
import { unixSecondsOf } from "@quoteguard/protocols/sqf/eastern-time";
import { writeExecutionId } from "@quoteguard/protocols/sqf/instruments";
import { NE } from "@quoteguard/protocols/sqf/messages";
import type { ExecutionRelay } from "./execution-relay.ts";
import type { Sender } from "./sender.ts";

/** An engine whose stamps are older than this may not set them at all, and may use yesterday's ids for new fills. */
const MAX_REPEAT_SECONDS = 300;

const fill = new Fill();

/** Takes a matching engine's NE, with no garbage. */
export function readExecution(sender: Sender, relay: ExecutionRelay, buffer: Buffer, at: number): void {
  const { instruments, clock } = sender.sequencer.state;
  const row = instruments.find(NE.instrumentId.read(buffer, at) | 0);
  const side = NE.side.read(buffer, at);
  fill.badge = sender.badge(NE.badge, buffer, at);
  writeExecutionId(buffer, at, fill.id);
  if (fill.badge === Id.None || row === 0 || (side !== SideCode.buy && side !== SideCode.sell)) {
    purgeForLostFill(sender, fill.badge, faultOf(fill.badge, row, buffer, at), fill.id.toString() || undefined);
    return;
  }
  fill.seriesHigh = instruments.seriesHigh(row);
  fill.seriesLow = instruments.seriesLow(row);
  fill.flags = (side === SideCode.sell ? Flag.Sell : 0) | Flag.OwnTime;
  fill.quantity = NE.contracts.read(buffer, at) | 0;
  fill.price = NE.price.read(buffer, at);
  fill.ownSeconds = unixSecondsOf(NE.seconds.read(buffer, at), clock.seconds >>> 0) | 0;
  fill.ownNanos = NE.nanoseconds.read(buffer, at) | 0;
  if (repeatsYesterday(sender.sequencer)) fill.flags |= Flag.Resend;
  relay.source = buffer;
  relay.sourceAt = at;
  const refusal = sender.intake.fill(sender.source, fill);
  relay.source = undefined;
  if (refusal !== undefined) sender.tell(`NE: ${refusal.message}`);
}

/** Yesterday's ids match only resends, and an NE has no mark for one. Its stamp from before midnight stands for that. */
function repeatsYesterday(sequencer: Sequencer): boolean {
  const { clock, zone } = sequencer.state;
  const ageSeconds = (clock.seconds - fill.ownSeconds) | 0;
  if (ageSeconds <= 0 || ageSeconds > MAX_REPEAT_SECONDS || sequencer.isDuplicate(fill, clock.seconds)) return false;
  fill.flags |= Flag.Resend;
  const isKnown = sequencer.isDuplicate(fill, clock.seconds);
  fill.flags &= ~Flag.Resend;
  return isKnown && zone.dayOf(fill.ownSeconds >>> 0).end <= clock.seconds >>> 0;
}

export function purgeForLostFill(sender: Sender, badge: number, cause: string, id: string | undefined): void {
  sender.tell(sender.intake.lostFill(sender.source, { cause, badge, id }).message);
}

function faultOf(badge: number, row: number, buffer: Buffer, at: number): string {
  const message = NE.decode(buffer, at);
  const subject = `NE of badge "${printable(message.badge)}"`;
  if (badge === Id.None) return `${subject} names no badge`;
  if (row === 0) return `${subject} is in instrument ${message.instrumentId}, which no AD has listed`;
  return `${subject} has no side B or S`;
}
