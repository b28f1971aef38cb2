import type { Fill } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import type { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import { Space } from "@quoteguard/core/records/directory";
import { Flag, Kind, Word } from "@quoteguard/core/records/layout";
import { appendBytes, copyBytes } from "@quoteguard/core/records/text";
import { HEADER_BYTES } from "@quoteguard/protocols/soupbintcp/packets";
import { SideCode } from "@quoteguard/protocols/sqf/codes";
import { easternSecondsOf } from "@quoteguard/protocols/sqf/eastern-time";
import { SqfRelay } from "@quoteguard/protocols/sqf/host-relay";
import { NE } from "@quoteguard/protocols/sqf/messages";
import { DAEMON_ORIGIN } from "../feed.ts";

/** Passes each new execution, from any source, to the notifier as an NE. It goes ahead of the purge that it causes. */
export class ExecutionRelay {
  /** While an NE is being written as an execution: where it lies, so that it is passed on as it came. */
  source: Uint8Array | undefined = undefined;
  sourceAt = 0;
  private readonly packet: Buffer = NE.encode({});
  private matches = 0;
  private isStarted = false;

  constructor(private readonly sequencer: Sequencer) {
    // Its first call loads the time zone, which no fill should wait for.
    easternSecondsOf(sequencer.state.clock.seconds >>> 0);
  }

  /** Until some login subscribes, executions cost nothing more. */
  start(): void {
    if (!this.isStarted) this.sequencer.executionObservers.push((fill) => this.relay(fill));
    this.isStarted = true;
  }

  private relay(fill: Fill): void {
    const { sequencer, packet } = this;
    const at = NE.begin(packet, 0);
    if (this.source === undefined) this.describe(fill, at);
    else copyBytes(this.source, this.sourceAt, packet, HEADER_BYTES, NE.length);
    appendBytes(sequencer.batch, Kind.RelayText, packet, 0, packet.length);
    const relay = sequencer.relay(SqfRelay.Execution);
    sequencer.batch.records.words[relay + Word.Owner] = fill.badge;
    sequencer.batch.records.words[relay + Word.Origin] = DAEMON_ORIGIN;
  }

  /** The second and a running count stand in for CrossID and MatchID, which makes the pair unique across restarts. */
  private describe(fill: Fill, at: number): void {
    const { packet } = this;
    const { clock, directory, instruments } = this.sequencer.state;
    this.matches = (this.matches + 1) | 0;
    NE.seconds.write(packet, at, easternSecondsOf(clock.seconds >>> 0));
    NE.nanoseconds.write(packet, at, clock.nanos);
    NE.badge.write(packet, at, directory.names(Space.Badge)[fill.badge]);
    NE.instrumentId.write(packet, at, instruments.idOf(fill.seriesHigh, fill.seriesLow));
    NE.messageId.blank(packet, at);
    NE.auctionId.write(packet, at, 0);
    NE.price.write(packet, at, Math.max(fill.price, 0));
    NE.side.write(packet, at, fill.flags & Flag.Sell ? SideCode.sell : SideCode.buy);
    NE.contracts.write(packet, at, fill.quantity);
    NE.liquidity.write(packet, at, 0);
    NE.crossId.write(packet, at, clock.seconds);
    NE.matchId.write(packet, at, this.matches);
  }
}
