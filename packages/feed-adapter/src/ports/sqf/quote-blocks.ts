import { Quote } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import { MAX_PRICE, MAX_QUOTE_SIZE } from "@quoteguard/core/model/limits";
import { Flag, Id } from "@quoteguard/core/records/layout";
import { copyBytes } from "@quoteguard/core/records/text";
import { ReentryIndicator, Status } from "@quoteguard/protocols/sqf/codes";
import { AWAITED } from "@quoteguard/protocols/sqf/host-relay";
import type { AnyLayout } from "@quoteguard/protocols/sqf/identify";
import { MAX_QUOTES_PER_BLOCK, TYPE_BYTES } from "@quoteguard/protocols/sqf/layout";
import { QA, Qa, QM, Qm, QS, Qs } from "@quoteguard/protocols/sqf/messages";
import { isUpTo } from "../../intake/number-checks.ts";
import { Cost } from "../../intake/pace.ts";
import type { Sender } from "./sender.ts";

/** A long quote is a short one behind a QuoteID, and a detailed reply is a plain one with more after each entry. */
export interface BlockForm {
  request: typeof QA;
  reply: typeof QS;
}

export const BLOCK_FORMS: ReadonlyMap<AnyLayout | undefined, BlockForm> = new Map(
  [
    [QA, QS],
    [Qa, Qs],
    [QM, QS],
    [Qm, Qs],
  ].map(([request, reply]) => [request, { request, reply } as BlockForm]),
);

const quote = new Quote();
const packet = Buffer.alloc(Qs.packetBytesFor(MAX_QUOTES_PER_BLOCK));

/** Takes a quote block whose header is whole, with no garbage. */
export function readQuoteBlock(sender: Sender, form: BlockForm, buffer: Buffer, at: number, length: number): void {
  const { request, reply } = form;
  const isWellFormed = request.lengthProblem(buffer, at, length) === undefined;
  const count = isWellFormed ? request.quoteCount.read(buffer, at) : 0;
  const badge = sender.maySend("quote") ? sender.badge(request.badge, buffer, at) : Id.None;
  let status = isWellFormed ? Status.accepted : Status.malformed;
  if (badge === Id.None) status = sender.maySend("quote") ? Status.badBadge : Status.notPermitted;

  packet.fill(0, 0, reply.packetBytesFor(count));
  const replyAt = reply.beginBlock(packet, 0, count);
  copyBytes(buffer, at + TYPE_BYTES, packet, replyAt + TYPE_BYTES, request.quoteCount.offset - TYPE_BYTES);
  reply.blockStatus.write(packet, replyAt, status);
  quote.badge = badge;
  const start = sender.sequencer.batch.end;
  let reenters = false;
  sender.sequencer.flags = Flag.Numbered | Flag.Answer;
  for (let index = 0; index < count; index++) {
    const own = status === Status.accepted ? readQuote(sender, request, buffer, at, index) : status;
    reply.entry.quoteStatus.write(packet, reply.entryAt(replyAt, index), own);
    if (own !== AWAITED) sender.source.pace.charge(Cost.Plain);
    reenters ||= own === AWAITED && quote.reenter;
  }
  sender.sequencer.flags = Flag.Numbered;
  // If the block is taken back, re-entry is barred by then, so a second reading keeps only its other quotes.
  if (reenters && !sender.connection.feed.journalReentry(start)) readQuoteBlock(sender, form, buffer, at, length);
  else sender.reply(packet, reply.packetBytesFor(count));
}

function readQuote(sender: Sender, request: typeof QA, buffer: Buffer, blockAt: number, index: number): number {
  const { entry } = request;
  const { sequencer, connection } = sender;
  const { instruments } = sequencer.state;
  const at = request.entryAt(blockAt, index);
  const row = instruments.find(entry.instrumentId.read(buffer, at) | 0);
  const indicator = entry.reentry.read(buffer, at);
  quote.bidSize = entry.bidSize.read(buffer, at) | 0;
  quote.askSize = entry.askSize.read(buffer, at) | 0;
  quote.bidPrice = entry.bidPrice.read(buffer, at);
  quote.askPrice = entry.askPrice.read(buffer, at);
  quote.reenter = indicator === ReentryIndicator.reentry;
  if (row === 0) return Status.badInstrument;
  if (!isUpTo(MAX_QUOTE_SIZE, quote.bidSize) || !isUpTo(MAX_QUOTE_SIZE, quote.askSize)) return Status.badSize;
  if (!isUpTo(MAX_PRICE, quote.bidPrice) || !isUpTo(MAX_PRICE, quote.askPrice)) return Status.badPrice;
  if (!quote.reenter && indicator !== ReentryIndicator.normal) return Status.badIndicator;

  quote.seriesHigh = instruments.seriesHigh(row);
  quote.seriesLow = instruments.seriesLow(row);
  if (quote.reenter) sender.announce(buffer, blockAt);
  // All else that the intake refuses has had a status of its own above, so this is a re-entry that is barred.
  if (sender.intake.quoteOfBlock(sender.source, quote) !== undefined) return Status.systemError;
  connection.quoted(quote.badge);
  return AWAITED;
}
