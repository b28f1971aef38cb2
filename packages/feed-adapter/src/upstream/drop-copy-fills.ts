import { decodeFill } from "@quoteguard/core/intake/quote-events";
import { Fill } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import { InputError } from "@quoteguard/core/model/input-error";
import { MAX_QUANTITY } from "@quoteguard/core/model/limits";
import { Flag, Id } from "@quoteguard/core/records/layout";
import { Accounts, UNTOLD } from "@quoteguard/protocols/accounts";
import { DropCopyReader } from "@quoteguard/protocols/fix/drop-copy";
import type { FixMessage } from "@quoteguard/protocols/fix/message";
import { readPlainFill, readTimestamp } from "@quoteguard/protocols/fix/plain-fill";
import type { FixSettings } from "@quoteguard/protocols/fix/settings";
import { Tag } from "@quoteguard/protocols/fix/tags";
import { Cost } from "../intake/pace.ts";
import { OtherReports } from "./other-reports.ts";
import type { Outlet } from "./outlet.ts";

/** Hands the fills among a drop copy's application messages to the intake. */
export class DropCopyFills {
  readonly otherReports: OtherReports;
  private readonly reader: DropCopyReader;
  private readonly accounts: Accounts;
  private readonly fill: Fill = new Fill();
  private renumberings = 0;
  private readonly sent = { ownSeconds: 0, ownNanos: 0, hasWholeSeconds: false };

  constructor(
    private readonly outlet: Outlet,
    settings: FixSettings = {},
  ) {
    this.reader = new DropCopyReader(settings, true);
    this.accounts = new Accounts((account) => this.ownerOf(account));
    this.otherReports = new OtherReports(outlet, settings.reports ?? "execution");
  }

  /** @param renumberings how often the server has numbered anew, which keeps apart the fills that have only a number */
  take(message: FixMessage, renumberings = 0): void {
    this.renumberings = renumberings;
    this.outlet.source.pace.charge(Cost.Plain);
    const skipped = this.reader.whySkipped(message);
    if (skipped === undefined) {
      if (!this.takePlain(message)) this.takeAny(message);
    } else if (skipped === "other-report") {
      this.noteOtherReport(message);
    } else if (skipped === "bust" || skipped === "correction" || skipped === "manual-trade") {
      this.outlet.log("info", `message ${message.get(Tag.MsgSeqNum)} is not counted: ${skipped}`);
    }
  }

  /** The slow path, for a message that is not skipped. It reads every spelling, and says what is wrong with the rest. */
  private takeAny(message: FixMessage): void {
    for (const side of this.reader.sidesOf(message)) {
      this.outlet.source.pace.charge(Cost.Event);
      const accounts = this.reader.badges.accountsIn(side);
      const owners = accounts.map((account) => this.ownerOf(account)).filter((badge) => badge !== Id.None);
      if (accounts.length === 1 && owners.length === 0) continue;
      try {
        this.takeSide(side);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.lose(side, error, accounts.length === 0 ? [undefined] : [...new Set(owners)]);
      }
    }
  }

  /** The fast path, which makes no garbage. Returns false if it has left the message alone. */
  private takePlain(message: FixMessage): boolean {
    const { fill } = this;
    fill.badge = this.onlyOwner(message);
    if (fill.badge === Id.None) return true;
    if (fill.badge === UNTOLD || !readPlainFill(message, this.reader, this.outlet.intake.names, fill)) return false;
    this.count(message, fill);
    return true;
  }

  private takeSide(side: FixMessage): void {
    const { execution } = this.reader.read(side);
    if (execution === undefined) this.outlet.passOver("");
    else this.count(side, decodeFill(this.outlet.intake.reader, { ...execution, id: this.idOf(side) }));
  }

  private count(message: FixMessage, fill: Fill): void {
    const { sent } = this;
    // A resend that is stamped in whole seconds may tell more exactly when it was first sent.
    const isCoarse = (fill.flags & Flag.Resend) !== 0 && fill.hasWholeSeconds;
    if (isCoarse && readTimestamp(message, Tag.OrigSendingTime, sent) && sent.ownSeconds === fill.ownSeconds) {
      fill.ownNanos = sent.ownNanos;
      fill.hasWholeSeconds = sent.hasWholeSeconds;
    }
    this.otherReports.counted(fill.quantity);
    this.outlet.intake.fill(this.outlet.source, fill);
  }

  /** An `undefined` badge stands for all of the feed's. */
  private lose(side: FixMessage, { message, field }: InputError, badges: (number | undefined)[]): void {
    const cause = `the fill in message ${side.get(Tag.MsgSeqNum)} cannot be read: ${message}`;
    if (badges.length === 0) this.outlet.alarm(cause);
    for (const badge of badges)
      this.outlet.intake.lostFill(this.outlet.source, { cause, field, badge, id: this.idOf(side) });
  }

  private idOf(side: FixMessage): string {
    const renumbered = this.renumberings === 0 ? "" : `.${this.renumberings}`;
    return this.reader.idOf(side) ?? `message-${side.get(Tag.MsgSeqNum)}${renumbered}`;
  }

  private noteOtherReport(message: FixMessage): void {
    const contracts = Math.max(1, message.scaled(Tag.LastShares, 0, MAX_QUANTITY));
    const owner = this.onlyOwner(message);
    if (owner !== UNTOLD) {
      if (owner !== Id.None) this.otherReports.passedOver(contracts);
      return;
    }
    const accounts = this.reader.badges.accountsIn(message);
    const ours = accounts.filter((account) => this.ownerOf(account) !== Id.None);
    this.otherReports.passedOver(contracts * (accounts.length === 0 ? 1 : ours.length));
  }

  /** As `Accounts.ownerAt`. A message with several accounts, or with none, is `UNTOLD`. */
  private onlyOwner(message: FixMessage): number {
    const field = this.reader.badges.onlyField(message);
    return field === undefined ? UNTOLD : this.accounts.ownerAt(message.bytes, field.start, field.end);
  }

  private ownerOf(account: string): number {
    return this.outlet.ownerOf(account, this.reader.badges.badgeFor(account));
  }
}
