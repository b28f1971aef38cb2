import { InputError } from "@quoteguard/core/input/input-error";
import { formatPrice } from "@quoteguard/core/input/price";
import { defaultClassOf, formatSeries } from "@quoteguard/core/input/series";
import { MAX_PRICE } from "@quoteguard/core/limits";
import { formatInstant, NANOS_PER_MS, NANOS_PER_SECOND } from "@quoteguard/core/time/instant";
import { PurgeCode, ReentryScope, SideCode } from "@quoteguard/protocols/sqf/codes";
import { unixSecondsOf } from "@quoteguard/protocols/sqf/eastern-time";
import { layoutOf } from "@quoteguard/protocols/sqf/identify";
import { executionIdOf, readSeries } from "@quoteguard/protocols/sqf/instruments";
import { AD, NE, NR, NU } from "@quoteguard/protocols/sqf/messages";
import type { FeedBadges } from "./feed-badges.ts";
import type { FeedSink } from "./feed-sink.ts";

/** More than twice the number of listed US option series. */
export const MAX_INSTRUMENTS = 4_000_000;

/** Turns an SQF host's AD, NE, NU and NR into events, and ignores its other messages. */
export class SqfNotifications {
  private readonly seriesById = new Map<number, string>();
  private readonly underlyingOfRoot = new Map<string, string>();
  /** The time of the login, for as long as the host may still be replaying. */
  private replayBeforeMs = 0;

  constructor(
    private readonly sink: FeedSink,
    private readonly badges: FeedBadges,
  ) {}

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

  forgetDirectory(): void {
    this.seriesById.clear();
  }

  /** @param isRepeat the message was taken before, so only the directory needs it */
  take(buffer: Buffer, at: number, length: number, isRepeat: boolean): void {
    const layout = layoutOf(buffer, at, length);
    if (layout !== AD && (isRepeat || (layout !== NE && layout !== NU && layout !== NR))) return;
    const problem = layout.lengthProblem(buffer, at, length);
    if (problem !== undefined) {
      if (!isRepeat) this.badges.fault(`a message cannot be read: ${problem}`);
    } else if (layout === AD) this.list(buffer, at);
    else if (layout === NE) this.execute(buffer, at);
    else if (layout === NU) this.mirrorPurge(buffer, at);
    else this.mirrorReentry(buffer, at);
  }

  /** An instrument that cannot be listed stays unknown, so that a fill in it is a fault. */
  private list(buffer: Buffer, at: number): void {
    const id = AD.instrumentId.read(buffer, at);
    this.seriesById.delete(id);
    try {
      const series = readSeries(buffer, at);
      if (this.seriesById.size === MAX_INSTRUMENTS) return;
      this.seriesById.set(id, formatSeries(series));
      this.bind(series.root, AD.underlying.decode(buffer, at));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.sink.log("warn", `instrument ${id} cannot be read: ${error.message}`);
    }
  }

  /** The exchange purges by underlying, so its roots must be in one class here too. */
  private bind(root: string, underlying: string): void {
    if (underlying === "" || underlying === (this.underlyingOfRoot.get(root) ?? defaultClassOf(root))) return;
    this.underlyingOfRoot.set(root, underlying);
    this.sink.bindRoot(root, underlying);
  }

  private execute(buffer: Buffer, at: number): void {
    const { instrumentId, contracts, price, nanoseconds, ...fill } = NE.decode(buffer, at);
    const badge = this.badges.find(fill.badge);
    const series = this.seriesById.get(instrumentId);
    const side = NE.side.read(buffer, at);
    if (badge === undefined) {
      this.badges.passOver(fill.badge);
    } else if (series === undefined) {
      this.badges.fault(`${badge} has a fill in instrument ${instrumentId}, which is not in the directory`, badge);
    } else if (side !== SideCode.buy && side !== SideCode.sell) {
      this.badges.fault(`${badge} has a fill whose side is neither B nor S`, badge);
    } else {
      const seconds = unixSecondsOf(fill.seconds, Math.floor(Date.now() / 1000));
      const nanos = Math.min(nanoseconds, NANOS_PER_SECOND - 1);
      if (seconds * 1000 + nanos / NANOS_PER_MS >= this.replayBeforeMs) this.endReplay();
      this.sink.submit({
        type: "execution",
        time: formatInstant({ seconds, nanos }),
        badge,
        series,
        side: side === SideCode.buy ? "buy" : "sell",
        quantity: contracts,
        id: executionIdOf(buffer, at),
        // No counter reads the price, so an odd one must not cost the fill.
        ...(price >= 0 && price <= MAX_PRICE && { price: formatPrice(price) }),
        ...(this.replayBeforeMs > 0 && { resend: true }),
      });
    }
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
