import { Flag, Kind, kindOf } from "@quoteguard/core/records/layout";
import { Counter, copyCounters, Outcome } from "@quoteguard/core/records/verdict";
import { HEADER_BYTES, LENGTH_BYTES, PacketType } from "@quoteguard/protocols/soupbintcp/packets";
import { Status } from "@quoteguard/protocols/sqf/codes";
import type { Char } from "@quoteguard/protocols/sqf/fields";
import { AWAITED } from "@quoteguard/protocols/sqf/host-relay";
import { MAX_QUOTES_PER_BLOCK, messageCode } from "@quoteguard/protocols/sqf/layout";
import { AA, Ae, Ag, Pr, QS, Qs, Rg, RR } from "@quoteguard/protocols/sqf/messages";
import { MAX_U32 } from "./packets.ts";

const STATUS_FIELDS = new Map<number, Char>([AA, Ae, Ag, Pr, Rg, RR].map(({ code, status }) => [code, status]));

function statusOf(head: number, outcome: Outcome): number {
  if (outcome === Outcome.Accepted || outcome === Outcome.Lifted) return Status.accepted;
  if (outcome === Outcome.StaffReentryRequired) return Status.killSwitchReentryRequired;
  if (outcome === Outcome.NoThresholds) return Status.notPermitted;
  if (outcome === Outcome.CatchingUp) return Status.systemError;
  // Only an attempt to re-enter is told that it takes a full replenishment.
  const isPlainQuote = kindOf(head) === Kind.Quote && (head & Flag.Reenter) === 0;
  return outcome === Outcome.ReentryRequired || isPlainQuote
    ? Status.reentryRequired
    : Status.fullReplenishmentRequired;
}

/** The outcomes of one request's events, which are kept until its reply comes. Requests never interleave. */
export class Answers {
  private readonly statuses: Uint8Array = new Uint8Array(MAX_QUOTES_PER_BLOCK);
  private readonly events: Float64Array = new Float64Array(MAX_QUOTES_PER_BLOCK);
  private readonly counters: Float64Array = new Float64Array(Counter.Count);
  private count = 0;

  add(head: number, outcome: Outcome, event: number, counters: Float64Array): void {
    this.statuses[this.count] = statusOf(head, outcome);
    this.events[this.count++] = event;
    copyCounters(counters, 0, this.counters, 0);
  }

  /** Fills in what the reply awaits, and forgets the outcomes. */
  complete(packet: Uint8Array): void {
    if (this.count === 0 || packet[LENGTH_BYTES] !== PacketType.unsequenced) return;
    const at = HEADER_BYTES;
    const code = messageCode(packet, at);
    const { count } = this;
    this.count = 0;
    if (code === QS.code || code === Qs.code) this.completeBlock(packet, code === Qs.code, count);
    else STATUS_FIELDS.get(code)?.write(packet, at, this.statuses[0]);
    if (code === Pr.code) Pr.sequence.write(packet, at, this.events[0]);
    if (code === Rg.code) {
      Rg.activeCounter.write(packet, at, Math.min(this.counters[Counter.Volume], MAX_U32));
      Rg.contractLimit.write(packet, at, Math.min(this.counters[Counter.Delta], MAX_U32));
    }
  }

  private completeBlock(packet: Uint8Array, isDetailed: boolean, count: number): void {
    const layout = isDetailed ? Qs : QS;
    let valid = 0;
    for (let index = 0, answer = 0; answer < count; index++) {
      const entry = layout.entryAt(HEADER_BYTES, index);
      if (QS.entry.quoteStatus.read(packet, entry) !== AWAITED) continue;
      const event = this.events[answer];
      const status = this.statuses[answer++];
      QS.entry.quoteStatus.write(packet, entry, status);
      if (status !== Status.accepted) continue;
      valid++;
      QS.entry.sequence.write(packet, entry, event);
      if (!isDetailed) continue;
      Qs.entry.bidSequence.write(packet, entry, event * 2);
      Qs.entry.askSequence.write(packet, entry, event * 2 + 1);
    }
    QS.validQuoteCount.write(packet, HEADER_BYTES, valid);
  }
}
