import { readName } from "@quoteguard/core/intake/fields";
import { Fill } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import { badField, InputError, show } from "@quoteguard/core/model/input-error";
import { NANOS_PER_SECOND } from "@quoteguard/core/model/time/instant";
import { foldName } from "@quoteguard/core/records/directory";
import { Flag, Id } from "@quoteguard/core/records/layout";
import { seriesLow } from "@quoteguard/core/records/series-key";
import { Accounts, UNTOLD } from "@quoteguard/protocols/accounts";
import { PurgeCode, ReentryScope, SideCode } from "@quoteguard/protocols/sqf/codes";
import { unixSecondsOf } from "@quoteguard/protocols/sqf/eastern-time";
import { layoutOf } from "@quoteguard/protocols/sqf/identify";
import { writeExecutionId } from "@quoteguard/protocols/sqf/instruments";
import { AD, NE, NR, NU } from "@quoteguard/protocols/sqf/messages";
import { ownNumberIn } from "@quoteguard/protocols/sqf/own-purges";
import { Cost } from "../intake/pace.ts";
import { InstrumentDirectory } from "./instrument-directory.ts";
import type { Outlet } from "./outlet.ts";

/** Hands an SQF host's AD, NE, NU and NR to the intake, and ignores its other messages. */
export class SqfNotifications {
  readonly directory: InstrumentDirectory;
  private readonly accounts: Accounts;
  private readonly fill: Fill = new Fill();
  private isReplaying = false;
  private loginSeconds = 0;
  private loginNanos = 0;

  constructor(private readonly outlet: Outlet) {
    this.directory = new InstrumentDirectory((root, underlying) => this.bindRoot(root, underlying));
    this.accounts = new Accounts((badge) => outlet.ownerOf(badge, badge));
  }

  /**
   * SoupBinTCP does not mark a replay. We take a fill for replayed if it is stamped before the login, until a later
   * stamp or a heartbeat shows that the host has caught up. From then on no difference of clocks can delay a fill.
   */
  beginReplay(): void {
    this.isReplaying = true;
    this.loginSeconds = this.outlet.feed.clock.seconds;
    this.loginNanos = this.outlet.feed.clock.nanos;
  }

  endReplay(): void {
    this.isReplaying = false;
  }

  /** @param isRepeat the message was taken before, so only the directory needs it */
  take(buffer: Buffer, at: number, length: number, isRepeat: boolean): void {
    const { intake, source } = this.outlet;
    const layout = layoutOf(buffer, at, length);
    source.pace.charge(Cost.Plain);
    if (layout !== AD && (isRepeat || (layout !== NE && layout !== NU && layout !== NR))) return;
    const problem = layout.lengthProblem(buffer, at, length);
    if (problem !== undefined) {
      if (!isRepeat) intake.lostFill(source, { cause: `a message cannot be read: ${problem}` });
    } else if (layout === AD) this.directory.list(buffer, at);
    else if (layout === NE) this.execute(buffer, at);
    else if (layout === NU) this.mirrorPurge(buffer, at);
    else this.mirrorReentry(buffer, at);
  }

  private execute(buffer: Buffer, at: number): void {
    const { fill } = this;
    const { intake, source } = this.outlet;
    fill.badge = this.accounts.ownerAt(buffer, at + NE.badge.offset, at + NE.badge.offset + NE.badge.width);
    if (fill.badge === Id.None) return;
    writeExecutionId(buffer, at, fill.id);
    try {
      this.decode(buffer, at);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const cause = `an NE in instrument ${NE.instrumentId.read(buffer, at)} cannot be read: ${error.message}`;
      intake.lostFill(source, { cause, badge: fill.badge === UNTOLD ? undefined : fill.badge, id: fill.id.toString() });
      return;
    }
    intake.fill(source, fill);
  }

  private decode(buffer: Buffer, at: number): void {
    const { fill } = this;
    const { intake, feed } = this.outlet;
    if (fill.badge === UNTOLD) throw badField("badge", undefined, "up to four characters");
    const side = NE.side.read(buffer, at);
    if (side !== SideCode.buy && side !== SideCode.sell) throw badField("side", NE.side.decode(buffer, at), "B or S");
    const instrument = NE.instrumentId.read(buffer, at) | 0;
    if (!this.directory.readPlain(instrument, intake.names, fill)) {
      const series = intake.reader.series(this.directory.seriesOf(instrument));
      fill.seriesHigh = intake.reader.seriesHigh(series);
      fill.seriesLow = seriesLow(series.strike, series.put);
    }
    fill.quantity = NE.contracts.read(buffer, at) | 0;
    fill.available = Id.None;
    fill.price = NE.price.read(buffer, at);
    fill.ownSeconds = unixSecondsOf(NE.seconds.read(buffer, at), feed.clock.seconds >>> 0) | 0;
    fill.ownNanos = Math.min(NE.nanoseconds.read(buffer, at), NANOS_PER_SECOND - 1) | 0;
    if (((fill.ownSeconds - this.loginSeconds) | 0 || fill.ownNanos - this.loginNanos) >= 0) this.endReplay();
    fill.flags = Flag.OwnTime | (side === SideCode.sell ? Flag.Sell : 0) | (this.isReplaying ? Flag.Resend : 0);
  }

  /** The exchange's kill switch is a hold here and not a lock, so that its re-entry can lift it. The echo of a purge port's request is passed over. */
  private mirrorPurge(buffer: Buffer, at: number): void {
    const badge = NU.badge.decode(buffer, at);
    const id = this.outlet.findBadge(badge);
    const reason = NU.purgeReason.read(buffer, at);
    if (id === Id.None || reason === PurgeCode.userComplex || reason === PurgeCode.systemComplex) return;
    if (reason === PurgeCode.user && ownNumberIn(NU.messageId.decode(buffer, at)) !== undefined) return;
    if (reason === PurgeCode.disconnect) {
      this.outlet.feed.purge(id, "disconnect");
      return;
    }
    const isKill = reason === PurgeCode.automaticKillSwitch || reason === PurgeCode.manualKillSwitch;
    this.outlet.submit({
      type: "purge",
      badge,
      class: (!isKill && NU.underlying.decode(buffer, at)) || "*",
      hold: true,
    });
  }

  /** Always a plain `reenter`, which a lock of ours refuses: only our staff can lift that. */
  private mirrorReentry(buffer: Buffer, at: number): void {
    const badge = NR.badge.decode(buffer, at);
    const scope = NR.reentryScope.read(buffer, at);
    if (this.outlet.findBadge(badge) === Id.None) return;
    if (scope !== ReentryScope.user && scope !== ReentryScope.killSwitch) return;
    const underlying = scope === ReentryScope.user ? NR.underlying.decode(buffer, at) : "";
    this.outlet.submit({ type: "reenter", badge, class: underlying || "*" });
  }

  private bindRoot(root: string, underlying: string): void {
    try {
      this.outlet.feed.sequencer.root(root, foldName(readName("underlying", underlying)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.outlet.alarm(`the listing of root ${show(root)} is not taken: ${error.message}`);
    }
  }
}
