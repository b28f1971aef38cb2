/** Reads fills from the ExecutionReports of an options drop copy, in FIX 4.2 or 4.4. */
import type { ExecutionEvent } from "@quoteguard/core/model/events";
import { badField, type InputError } from "@quoteguard/core/model/input-error";
import { MAX_QUANTITY } from "@quoteguard/core/model/limits";
import { parsePrice } from "@quoteguard/core/model/price";
import { formatSeries, parseSeries } from "@quoteguard/core/model/series";
import type { Side } from "@quoteguard/core/model/terms";
import type { FixMessage } from "./message.ts";
import type { FixSettings } from "./settings.ts";
import { MsgType, Tag, type TagName } from "./tags.ts";

/** Why a message is no execution. */
export type SkipReason =
  "not-execution-report" | "not-fill" | "bust" | "correction" | "manual-trade" | "not-option" | "unmapped-badge";

export type DropCopyReading =
  { execution: ExecutionEvent; skipped?: never } | { execution?: never; skipped: SkipReason };

/** ExecType: a partial fill and a fill in FIX 4.2, and a trade in 4.4. */
const FILL_TYPES = new Set(["1", "2", "F"]);
/** Buy, sell, sell short and sell short exempt. */
const SIDES = new Map<unknown, Side>(Object.entries({ 1: "buy", 2: "sell", 5: "sell", 6: "sell" } as const));
const PUT_OR_CALL = new Map<unknown, string>(Object.entries({ 0: "P", 1: "C" }));
const WHOLE_OSI_SYMBOL = /\d{6}[CP]\d{8}$/i;

export class DropCopyReader {
  private readonly badgeTag: number;
  private readonly badges: Map<string, string> | undefined;

  constructor({ badgeTag = Tag.Account, badges }: FixSettings = {}) {
    this.badgeTag = badgeTag;
    this.badges = badges && new Map(Object.entries(badges).map(([value, badge]) => [value.toUpperCase(), badge]));
  }

  /**
   * @param defaultTime for a fill that carries no time of its own
   * @throws InputError, naming the tag, for a fill that cannot be read
   */
  read(message: FixMessage, defaultTime?: string): DropCopyReading {
    const skipped = whyNoFill(message) ?? (isOption(message) ? undefined : "not-option");
    if (skipped !== undefined) return { skipped };
    const badge = this.badgeOf(message);
    if (badge !== undefined) return { execution: executionOf(message, badge, defaultTime) };
    if (this.badges !== undefined) return { skipped: "unmapped-badge" };
    throw badField(`tag ${this.badgeTag}`, undefined, "the badge; fix.badgeTag names the tag that holds it");
  }

  badgeOf(message: FixMessage): string | undefined {
    const value = message.get(this.badgeTag)?.trim() || undefined;
    return value === undefined || this.badges === undefined ? value : this.badges.get(value.toUpperCase());
  }
}

function whyNoFill(message: FixMessage): SkipReason | undefined {
  if (message.type !== MsgType.ExecutionReport) return "not-execution-report";
  const transaction = message.get(Tag.ExecTransType) ?? "0";
  const execType = message.get(Tag.ExecType);
  // In FIX 4.2 a bust keeps the ExecType of the fill that it breaks.
  if (transaction === "1" || execType === "H") return "bust";
  // Nasdaq corrects with a bust and then a new trade, which only its ExecRefID tells from a fill.
  if (transaction === "2" || execType === "G" || message.get(Tag.ExecRefID) !== undefined) return "correction";
  if (execType === undefined) throw badTag(message, "ExecType", "the kind of report");
  if (transaction !== "0" || !FILL_TYPES.has(execType) || isZero(message.get(Tag.LastShares))) return "not-fill";
  // Booked by the exchange's staff, against no order or quote.
  if (message.get(Tag.OrdStatus) === undefined && isZero(message.get(Tag.OrderQty))) return "manual-trade";
  return undefined;
}

/** The report of a whole multi-leg order is none: each of its legs is reported too. */
function isOption(message: FixMessage): boolean {
  if (message.get(Tag.MultiLegReportingType) === "3") return false;
  const securityType = message.get(Tag.SecurityType);
  if (securityType !== undefined) return securityType === "OPT";
  const hasOptionTag = (message.get(Tag.PutOrCall) ?? message.get(Tag.StrikePrice)) !== undefined;
  return hasOptionTag || WHOLE_OSI_SYMBOL.test(message.get(Tag.Symbol) ?? "");
}

function executionOf(message: FixMessage, badge: string, defaultTime: string | undefined): ExecutionEvent {
  const time =
    message.get(Tag.TransactTime) ?? message.get(Tag.OrigSendingTime) ?? message.get(Tag.SendingTime) ?? defaultTime;
  if (time === undefined) throw badTag(message, "TransactTime", "a time here or in SendingTime (52)");
  const side = SIDES.get(message.get(Tag.Side));
  if (side === undefined) throw badTag(message, "Side", "1 (buy) or 2 (sell)");
  const quantity = contractsIn(message, "LastShares");
  const execution: ExecutionEvent = { type: "execution", time, badge, series: seriesOf(message), side, quantity };

  if (message.get(Tag.LeavesQty) !== undefined) execution.available = quantity + contractsIn(message, "LeavesQty");
  const price = message.get(Tag.LastPx);
  if (price !== undefined) execution.price = price;
  // Nasdaq's ExecID is the match number, and a badge can be on both sides of one match.
  const execId = message.get(Tag.ExecID);
  if (execId !== undefined) execution.id = `${execId}-${side === "buy" ? "B" : "S"}`;
  if (message.flag(Tag.PossDupFlag) || message.flag(Tag.PossResend)) execution.resend = true;
  return execution;
}

function seriesOf(message: FixMessage): string {
  const symbol = message.get(Tag.Symbol);
  if (symbol === undefined) throw badTag(message, "Symbol", "the option's root");
  if (WHOLE_OSI_SYMBOL.test(symbol)) return formatSeries(parseSeries(symbol));

  const putOrCall = PUT_OR_CALL.get(message.get(Tag.PutOrCall)) ?? /^O([CP])/.exec(message.get(Tag.CFICode) ?? "")?.[1];
  if (putOrCall === undefined) throw badTag(message, "PutOrCall", "0 (put) or 1 (call)");
  const thousandths = parsePrice(nameOf("StrikePrice"), message.get(Tag.StrikePrice)) / 10;
  if (!Number.isInteger(thousandths)) throw badTag(message, "StrikePrice", "at most three decimals");
  return formatSeries(parseSeries(symbol + expiryOf(message) + putOrCall + String(thousandths).padStart(8, "0")));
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

function contractsIn(message: FixMessage, name: TagName): number {
  const text = message.get(Tag[name]) ?? "";
  if (/^\d+(\.0*)?$/.test(text) && Number(text) <= MAX_QUANTITY) return Number(text);
  throw badTag(message, name, `a whole number up to ${MAX_QUANTITY.toLocaleString("en-US")}`);
}

function isZero(text: string | undefined): boolean {
  return text !== undefined && /^0+(\.0*)?$/.test(text);
}

function nameOf(name: TagName): string {
  return `${name} (${Tag[name]})`;
}

function badTag(message: FixMessage, name: TagName, expected: string): InputError {
  return badField(nameOf(name), message.get(Tag[name]), expected);
}
