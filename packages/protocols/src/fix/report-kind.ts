/** Tells an option fill from everything else in a drop copy, with no garbage. */
import { digitsAt, type FixMessage, NONE } from "./message.ts";
import { MsgType, Tag } from "./tags.ts";
import type { Dialect } from "./venues.ts";

/** Why a message is no option fill. */
export type NoFill = "not-execution-report" | "not-fill" | "bust" | "correction" | "manual-trade" | "not-option";

/** What follows the root in an OSI symbol: YYMMDD, C or P, and eight digits of strike. */
enum OsiTail {
  Right = 6,
  Strike = 7,
  Bytes = 15,
}

/** A report that does not say what kind it is may be a fill, so it gets no reason here. */
export function whyNoFill(message: FixMessage, dialect: Dialect): NoFill | undefined {
  let reason: NoFill | undefined;
  if (message.is(Tag.MsgType, MsgType.ExecutionReport)) reason = whyNoExecution(message, dialect);
  else if (isTradeCapture(message)) reason = whyNoTrade(message);
  else return message.is(Tag.MsgType, MsgType.TradeCancelOrCorrect) ? "bust" : "not-execution-report";
  if (reason !== undefined) return reason;
  if (isZero(message, Tag.LastShares)) return "not-fill";
  return isOption(message, dialect) ? undefined : "not-option";
}

export function isTradeCapture(message: FixMessage): boolean {
  return message.is(Tag.MsgType, MsgType.TradeCaptureReport);
}

export function statesItsKind(message: FixMessage, dialect: Dialect): boolean {
  return execTypeOf(message, dialect) !== undefined || isTradeCapture(message);
}

/** Where the OSI tail of the Symbol begins in the message's bytes, or `NONE` if the Symbol is only a root. */
export function osiTailAt(message: FixMessage): number {
  const field = message.find(Tag.Symbol);
  if (field === undefined) return NONE;
  const { bytes } = message;
  const at = field.end - OsiTail.Bytes;
  if (at < field.start || !"CPcp".includes(String.fromCharCode(bytes[at + OsiTail.Right]))) return NONE;
  const hasDate = digitsAt(bytes, at, at + OsiTail.Right) !== NONE;
  return hasDate && digitsAt(bytes, at + OsiTail.Strike, at + OsiTail.Bytes) !== NONE ? at : NONE;
}

/** C or P, from PutOrCall or else from the CFICode of an option. */
export function rightOf(message: FixMessage): "C" | "P" | undefined {
  const putOrCall = message.letter(Tag.PutOrCall);
  if (putOrCall === "0" || putOrCall === "1") return putOrCall === "0" ? "P" : "C";
  const field = message.find(Tag.CFICode);
  if (field === undefined || field.length < 2) return undefined;
  const category = String.fromCharCode(message.bytes[field.start]);
  const group = String.fromCharCode(message.bytes[field.start + 1]);
  return category === "O" && (group === "C" || group === "P") ? group : undefined;
}

function execTypeOf(message: FixMessage, { kindTag }: Dialect): string | undefined {
  return message.letter(Tag.ExecType) ?? (kindTag === undefined ? undefined : message.letter(kindTag));
}

/** A partial fill and a fill in FIX 4.2, and a trade in 4.4. */
function mayBeFill(execType: string | undefined): boolean {
  return execType === undefined || execType === "1" || execType === "2" || execType === "F";
}

function whyNoExecution(message: FixMessage, dialect: Dialect): NoFill | undefined {
  const transaction = message.letter(Tag.ExecTransType) ?? "0";
  const execType = execTypeOf(message, dialect);
  // In FIX 4.2 a bust keeps the ExecType of the fill that it breaks.
  if (transaction === "1" || execType === "H") return "bust";
  // Nasdaq corrects with a bust and then a new trade, which only its ExecRefID tells from a fill.
  if (transaction === "2" || execType === "G" || message.has(Tag.ExecRefID)) return "correction";
  if (transaction !== "0" || !mayBeFill(execType)) return "not-fill";
  if (dialect.allocationTag !== undefined && message.flag(dialect.allocationTag)) return "not-fill";
  // Booked by the exchange's staff, against no order or quote.
  return !message.has(Tag.OrdStatus) && isZero(message, Tag.OrderQty) ? "manual-trade" : undefined;
}

function whyNoTrade(message: FixMessage): NoFill | undefined {
  const transaction = message.letter(Tag.TradeReportTransType) ?? "0";
  const type = message.letter(Tag.TradeReportType) ?? "0";
  const execType = message.letter(Tag.ExecType);
  // The transactions Cancel and Reverse, and the types Trade Report Cancel and Trade Break.
  if (transaction === "1" || transaction === "4" || type === "6" || type === "7" || execType === "H") return "bust";
  // The transaction Replace, and the types Addendum and No/Was.
  if (transaction === "2" || type === "4" || type === "5" || execType === "G") return "correction";
  if (message.has(Tag.TradeReportRefID)) return "correction";
  // A trade that is only alleged, or was declined, has not happened.
  return type === "1" || type === "3" || !mayBeFill(execType) ? "not-fill" : undefined;
}

/** The report of a whole multi-leg order is none: each of its legs is reported too. */
function isOption(message: FixMessage, dialect: Dialect): boolean {
  if (message.letter(Tag.MultiLegReportingType) === "3") return false;
  if (message.is(Tag.SecurityType, "OPT")) return true;
  // A leg may carry the type of its order, and then only its option fields tell it from a leg in stock.
  if (message.has(Tag.SecurityType) && !message.is(Tag.SecurityType, "MLEG")) return false;
  if (dialect.hasBareSymbols && !message.has(Tag.SecurityType)) return true;
  const hasOptionField = message.has(Tag.PutOrCall) || message.has(Tag.StrikePrice) || rightOf(message) !== undefined;
  return hasOptionField || osiTailAt(message) !== NONE;
}

function isZero(message: FixMessage, tag: number): boolean {
  return message.scaled(tag, 0, 0) === 0;
}
