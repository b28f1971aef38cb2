/** Reads fills from the reports of an options drop copy, in FIX 4.2 to 5.0. */
import type { ExecutionEvent } from "@quoteguard/core/model/events";
import { badField, type InputError } from "@quoteguard/core/model/input-error";
import { MAX_QUANTITY, MAX_QUOTE_SIZE } from "@quoteguard/core/model/limits";
import { parsePrice } from "@quoteguard/core/model/price";
import { formatSeries, parseSeries } from "@quoteguard/core/model/series";
import type { Side } from "@quoteguard/core/model/terms";
import { BadgeFinder } from "./badge-finder.ts";
import { type Field, FixMessage, NONE } from "./message.ts";
import { isTradeCapture, type NoFill, osiTailAt, rightOf, statesItsKind, whyNoFill } from "./report-kind.ts";
import type { FixSettings } from "./settings.ts";
import { Tag, type TagName } from "./tags.ts";
import { type Dialect, dialectOf } from "./venues.ts";

/** Why a message is no execution. `other-report` is a fill in the kind of report that `fix.reports` does not name. */
export type SkipReason = NoFill | "other-report" | "unmapped-badge";

export type DropCopyReading =
  { execution: ExecutionEvent; skipped?: never } | { execution?: never; skipped: SkipReason };

export const MAX_LEAVES_QUANTITY: number = MAX_QUOTE_SIZE - MAX_QUANTITY;
const MAX_SIDES = 2;

export class DropCopyReader {
  readonly badges: BadgeFinder;
  readonly dialect: Dialect;
  private readonly countsTradeCaptures: boolean;

  /** @param isLive a live fill is worth more than an error, so it may do without its time and its LeavesQty */
  constructor(
    settings: FixSettings = {},
    private readonly isLive = false,
  ) {
    this.badges = new BadgeFinder(settings);
    this.dialect = dialectOf(settings.venue);
    this.countsTradeCaptures = settings.reports === "trade-capture";
  }

  /** Why the message is not counted, whoever's it is. It makes no garbage. */
  whySkipped(message: FixMessage): SkipReason | undefined {
    const reason = whyNoFill(message, this.dialect);
    if (isTradeCapture(message) === this.countsTradeCaptures) return reason;
    return reason ?? "other-report";
  }

  /** What to `read`: the message itself, or one for each side of a TradeCaptureReport that tells of both. */
  sidesOf(message: FixMessage): FixMessage[] {
    if (!hasTwoSides(message)) return [message];
    const fields = message.fields();
    const ofOneSide = new Set([Tag.Side, Tag.PartyID, Tag.PartyRole, Tag.LeavesQty, this.badges.tag]);
    const starts = fields.flatMap(([tag], field) => (tag === Tag.Side ? [field] : []));
    if (starts.length > MAX_SIDES) return [message];
    const shared = fields.filter(([tag], field) => field < starts[0] || !ofOneSide.has(tag));
    // An account that stands for the whole report does not tell which side is its own.
    if (this.badges.accountsIn(FixMessage.of(shared)).length > 0) return [message];
    const sides = starts.map((start, side) => {
      const own = fields.slice(start, starts[side + 1]).filter(([tag]) => ofOneSide.has(tag));
      return FixMessage.of([...shared, ...own]);
    });
    // The other party's side often names nobody.
    const named = sides.filter((side) => this.badges.accountsIn(side).length > 0);
    return named.length > 0 ? named : sides.slice(0, 1);
  }

  /**
   * @param defaultTime for a fill that carries no time of its own
   * @param defaultBadge for a fill that names no account
   * @throws InputError, naming the tag, for a fill that cannot be read
   */
  read(message: FixMessage, defaultTime?: string, defaultBadge?: string): DropCopyReading {
    const skipped = this.whySkipped(message);
    if (skipped !== undefined) return { skipped };
    if (!statesItsKind(message, this.dialect)) throw badTag(message, "ExecType", "the kind of report");
    if (hasTwoSides(message)) throw badTag(message, "Side", "one side, or two that each name their own account");
    const badge = this.badges.badgeOf(message, defaultBadge);
    return badge === undefined
      ? { skipped: "unmapped-badge" }
      : { execution: this.execution(message, badge, defaultTime) };
  }

  /** The field that names the fill. */
  idField(message: FixMessage): Field | undefined {
    const { idTag } = this.dialect;
    if (idTag !== undefined && message.has(idTag)) return message.find(idTag);
    if (message.has(Tag.ExecID) || !this.countsTradeCaptures) return message.find(Tag.ExecID);
    return message.find(message.has(Tag.TradeID) ? Tag.TradeID : Tag.TradeReportID);
  }

  /** It ends in the side: Nasdaq's ExecID is the match number, and a badge can be on both sides of one match. */
  idOf(message: FixMessage): string | undefined {
    const field = this.idField(message);
    return field === undefined ? undefined : `${message.textOf(field)}-${sideOf(message) === "buy" ? "B" : "S"}`;
  }

  private execution(message: FixMessage, badge: string, defaultTime: string | undefined): ExecutionEvent {
    const time = message.get(timeTagOf(message)) ?? defaultTime ?? "";
    if (time === "" && !this.isLive) throw badTag(message, "TransactTime", "a time here or in SendingTime (52)");
    const side = sideOf(message);
    if (side === undefined) throw badTag(message, "Side", "1 (buy) or 2 (sell)");
    const quantity = message.scaled(Tag.LastShares, 0, MAX_QUANTITY);
    if (quantity === NONE) throw badQuantity(message, "LastShares", MAX_QUANTITY);
    const execution: ExecutionEvent = { type: "execution", time, badge, series: seriesOf(message), side, quantity };

    const leaves = message.scaled(Tag.LeavesQty, 0, MAX_LEAVES_QUANTITY);
    if (leaves !== NONE) execution.available = quantity + leaves;
    else if (message.has(Tag.LeavesQty) && !this.isLive) throw badQuantity(message, "LeavesQty", MAX_LEAVES_QUANTITY);
    const price = message.get(Tag.LastPx);
    if (price !== undefined) execution.price = price;
    const id = this.idOf(message);
    if (id !== undefined) execution.id = id;
    if (isResend(message)) execution.resend = true;
    return execution;
  }
}

export function hasTwoSides(message: FixMessage): boolean {
  return isTradeCapture(message) && message.findAfter(Tag.Side, message.findAfter(Tag.Side, undefined)) !== undefined;
}

export function timeTagOf(message: FixMessage): number {
  if (message.has(Tag.TransactTime)) return Tag.TransactTime;
  return message.has(Tag.OrigSendingTime) ? Tag.OrigSendingTime : Tag.SendingTime;
}

export function sideOf(message: FixMessage): Side | undefined {
  const side = message.letter(Tag.Side);
  if (side === "1") return "buy";
  // Sell, sell short and sell short exempt.
  return side === "2" || side === "5" || side === "6" ? "sell" : undefined;
}

export function isResend(message: FixMessage): boolean {
  return message.flag(Tag.PossDupFlag) || message.flag(Tag.PossResend);
}

function seriesOf(message: FixMessage): string {
  const symbol = message.get(Tag.Symbol);
  if (symbol === undefined) throw badTag(message, "Symbol", "the option's root");
  if (osiTailAt(message) !== NONE) return formatSeries(parseSeries(symbol));

  const right = rightOf(message);
  if (right === undefined) throw badTag(message, "PutOrCall", "0 (put) or 1 (call)");
  const thousandths = parsePrice(nameOf("StrikePrice"), message.get(Tag.StrikePrice)) / 10;
  if (!Number.isInteger(thousandths)) throw badTag(message, "StrikePrice", "at most three decimals");
  return formatSeries(parseSeries(symbol + expiryOf(message) + right + String(thousandths).padStart(8, "0")));
}

/** As YYMMDD. BX spells it 200 and 205, and Nasdaq's other markets 541. */
function expiryOf(message: FixMessage): string {
  const month = message.get(Tag.MaturityMonthYear) ?? "";
  const day = month.length === 6 ? (message.get(Tag.MaturityDay)?.padStart(2, "0") ?? "") : "";
  const date = message.get(Tag.MaturityDate) ?? month + day;
  if (/^\d{8}$/.test(date)) return date.slice(2);
  throw badField(
    "expiration",
    date,
    "MaturityDate (541) as YYYYMMDD, or MaturityMonthYear (200) and MaturityDay (205)",
  );
}

function nameOf(name: TagName): string {
  return `${name} (${Tag[name]})`;
}

function badQuantity(message: FixMessage, name: TagName, max: number): InputError {
  return badTag(message, name, `a whole number up to ${max.toLocaleString("en-US")}`);
}

function badTag(message: FixMessage, name: TagName, expected: string): InputError {
  return badField(nameOf(name), message.get(Tag[name]), expected);
}
