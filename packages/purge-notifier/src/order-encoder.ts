import { Amount, isPresent } from "@quoteguard/core/model/amount";
import { Space } from "@quoteguard/core/records/directory";
import { Id } from "@quoteguard/core/records/layout";
import { OrderReason } from "@quoteguard/core/records/order-layout";
import type { TextBuffer } from "@quoteguard/core/records/text";
import { type Notice, NoticeType } from "@quoteguard/core/rules/merge/notice";
import {
  blockReasonName,
  FIGURE_NAMES,
  isInDollars,
  ORDER_REJECT_REASONS,
  type OrderNotice,
} from "@quoteguard/core/rules/orders/order-notice";
import { type ByteWriter, utf8 } from "./byte-writer.ts";

/** By `NoticeType`, from `OrderAccept` on. */
const TYPES = ["accept", "reject", "block", "unblock"].map((type) => utf8(`","type":"order-${type}","participant":`));
const REASONS = [
  ...ORDER_REJECT_REASONS,
  ...[OrderReason.OrderRate, OrderReason.ExecutionRate].map(blockReasonName),
].map((reason) => utf8(`,"reason":"${reason}"`));
const FIGURES = FIGURE_NAMES.map((name) => utf8(`,"${name}":`));
const ID = utf8(',"id":"');
const CANCEL_ORDERS = utf8(',"cancelOrders":true');
const KEEP_ORDERS = utf8(',"cancelOrders":false');
const PROGRAM = utf8(',"program":');
const PERIOD_MS = utf8(',"periodMs":');

enum Ascii {
  Quote = 0x22,
  Dot = 0x2e,
  Backslash = 0x5c,
}

export interface NameWriter {
  /** As a JSON string. */
  writeName(space: Space, id: number, out: ByteWriter): void;
}

/** Writes what follows the time in a notice of the order protections. */
export function writeOrderNotice({ type, order }: Notice, names: NameWriter, out: ByteWriter): void {
  out.text(TYPES[type - NoticeType.OrderAccept]);
  names.writeName(Space.Participant, order.participant, out);
  if (type === NoticeType.OrderAccept || type === NoticeType.OrderReject) writeId(order.id, out);
  if (type === NoticeType.OrderAccept || type === NoticeType.OrderUnblock) return;
  out.text(REASONS[order.reason]);
  if (type === NoticeType.OrderBlock) {
    out.text(order.cancelOrders ? CANCEL_ORDERS : KEEP_ORDERS);
    if (order.program !== Id.None) {
      out.text(PROGRAM);
      names.writeName(Space.Program, order.program, out);
    }
    out.text(PERIOD_MS);
    out.digits(order.periodMs, 1);
  }
  writeFigures(order, out);
}

/** An id has no control characters, so only two need an escape. */
function writeId({ bytes, length }: TextBuffer, out: ByteWriter): void {
  out.text(ID);
  for (let index = 0; index < length; index++) {
    if (bytes[index] === Ascii.Quote || bytes[index] === Ascii.Backslash) out.byte(Ascii.Backslash);
    out.byte(bytes[index]);
  }
  out.byte(Ascii.Quote);
}

function writeFigures({ figures, reason }: OrderNotice, out: ByteWriter): void {
  for (let index = 0; index < FIGURES.length; index++) {
    if (!isPresent(figures, index * 2)) continue;
    out.text(FIGURES[index]);
    writeAmount(figures, index * 2, isInDollars(reason), out);
  }
}

/** The low part of an amount has 13 digits: nine of dollars, and four decimals. */
function writeAmount(amounts: Float64Array, at: number, inDollars: boolean, out: ByteWriter): void {
  const hasHigh = amounts[at + Amount.High] > 0;
  const middle = Math.floor(amounts[at + Amount.Low] / 10_000) | 0;
  const last = (amounts[at + Amount.Low] - middle * 10_000) | 0;
  if (inDollars) out.byte(Ascii.Quote);
  if (hasHigh) out.whole(amounts, at + Amount.High);
  const hasFront = inDollars || hasHigh || middle > 0;
  if (hasFront) out.digits(middle, hasHigh ? 9 : 1);
  if (!inDollars) {
    out.digits(last, hasFront ? 4 : 1);
    return;
  }
  out.byte(Ascii.Dot);
  out.digits(last, 4);
  if (last % 10 === 0) out.length -= last % 100 === 0 ? 2 : 1;
  out.byte(Ascii.Quote);
}
