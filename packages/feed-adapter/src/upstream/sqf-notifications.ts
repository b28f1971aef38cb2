import type { RawEvent } from "@quoteguard/core/model/events";
import { badField, InputError } from "@quoteguard/core/model/input-error";
import { MAX_PRICE } from "@quoteguard/core/model/limits";
import { formatPrice } from "@quoteguard/core/model/price";
import { formatInstant, NANOS_PER_MS, NANOS_PER_SECOND } from "@quoteguard/core/model/time/instant";
import { PurgeCode, ReentryScope, SideCode } from "@quoteguard/protocols/sqf/codes";
import { unixSecondsOf } from "@quoteguard/protocols/sqf/eastern-time";
import { layoutOf } from "@quoteguard/protocols/sqf/identify";
import { executionIdOf } from "@quoteguard/protocols/sqf/instruments";
import { AD, NE, NR, NU } from "@quoteguard/protocols/sqf/messages";
import type { FeedBadges } from "./feed-badges.ts";
import type { FeedSink } from "./feed-sink.ts";
import { InstrumentDirectory } from "./instrument-directory.ts";

/** Turns an SQF host's AD, NE, NU and NR into events, and ignores its other messages. */
export class SqfNotifications {
  readonly directory: InstrumentDirectory;
  /** The time of the login, for as long as the host may still be replaying. */
  private replayBeforeMs = 0;

  constructor(
    private readonly sink: FeedSink,
    private readonly badges: FeedBadges,
  ) {
    this.directory = new InstrumentDirectory((root, underlying) => sink.bindRoot(root, underlying));
  }

  /**
   * SoupBinTCP does not mark a replay. We take a fill for replayed if it is stamped before the login, until a later
   * stamp or a heartbeat shows that the host has caught up. From then on no difference of clocks can make a fill late.
   */
  beginReplay(): void {
    this.replayBeforeMs = Date.now();
  }

  endReplay(): void {
    this.replayBeforeMs = 0;
  }

  /** @param isRepeat the message was taken before, so only the directory needs it */
  take(buffer: Buffer, at: number, length: number, isRepeat: boolean): void {
    const layout = layoutOf(buffer, at, length);
    if (layout !== AD && (isRepeat || (layout !== NE && layout !== NU && layout !== NR))) return;
    const problem = layout.lengthProblem(buffer, at, length);
    if (problem !== undefined) {
      if (!isRepeat) this.badges.fault(`a message cannot be read: ${problem}`);
    } else if (layout === AD) this.directory.list(buffer, at);
    else if (layout === NE) this.execute(buffer, at);
    else if (layout === NU) this.mirrorPurge(buffer, at);
    else this.mirrorReentry(buffer, at);
  }

  private execute(buffer: Buffer, at: number): void {
    const named = NE.badge.decode(buffer, at);
    const badge = this.badges.find(named);
    try {
      if (badge === undefined) this.badges.passOver(named);
      else this.sink.submit(this.executionOf(badge, buffer, at));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const id = NE.instrumentId.read(buffer, at);
      this.badges.fault(`a fill of ${badge} in instrument ${id} cannot be counted: ${error.message}`, badge);
    }
  }

  private executionOf(badge: string, buffer: Buffer, at: number): RawEvent {
    const side = NE.side.read(buffer, at);
    if (side !== SideCode.buy && side !== SideCode.sell) throw badField("side", NE.side.decode(buffer, at), "B or S");
    const price = NE.price.read(buffer, at);
    const seconds = unixSecondsOf(NE.seconds.read(buffer, at), Math.floor(Date.now() / 1000));
    const nanos = Math.min(NE.nanoseconds.read(buffer, at), NANOS_PER_SECOND - 1);
    if (seconds * 1000 + nanos / NANOS_PER_MS >= this.replayBeforeMs) this.endReplay();
    return {
      type: "execution",
      time: formatInstant({ seconds, nanos }),
      badge,
      series: this.directory.seriesOf(NE.instrumentId.read(buffer, at)),
      side: side === SideCode.buy ? "buy" : "sell",
      quantity: NE.contracts.read(buffer, at),
      id: executionIdOf(buffer, at),
      // No counter reads the price, so an odd one must not cost the fill.
      price: price >= 0 && price <= MAX_PRICE ? formatPrice(price) : undefined,
      resend: this.replayBeforeMs > 0,
    };
  }

  /** The exchange's kill switch is a hold here and not a lock, so that its re-entry can lift it. */
  private mirrorPurge(buffer: Buffer, at: number): void {
    const badge = this.badges.find(NU.badge.decode(buffer, at));
    const reason = NU.purgeReason.read(buffer, at);
    if (badge === undefined || reason === PurgeCode.userComplex || reason === PurgeCode.systemComplex) return;
    if (reason === PurgeCode.disconnect) {
      this.sink.purge(badge, "disconnect");
      return;
    }
    const isKill = reason === PurgeCode.automaticKillSwitch || reason === PurgeCode.manualKillSwitch;
    this.sink.submit({ type: "purge", badge, class: (!isKill && NU.underlying.decode(buffer, at)) || "*", hold: true });
  }

  /** Always a plain `reenter`, which a lock of ours refuses: only our staff can lift that. */
  private mirrorReentry(buffer: Buffer, at: number): void {
    const badge = this.badges.find(NR.badge.decode(buffer, at));
    const scope = NR.reentryScope.read(buffer, at);
    if (badge === undefined || (scope !== ReentryScope.user && scope !== ReentryScope.killSwitch)) return;
    const underlying = scope === ReentryScope.user ? NR.underlying.decode(buffer, at) : "";
    this.sink.submit({ type: "reenter", badge, class: underlying || "*" });
  }
}
