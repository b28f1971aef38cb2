import { Fill, Quote } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import type { RawEvent } from "@quoteguard/core/model/events";
import { badField, InputError } from "@quoteguard/core/model/input-error";
import { type Directory, Space } from "@quoteguard/core/records/directory";
import { Flag, Id, Kind } from "@quoteguard/core/records/layout";
import { rootOf } from "@quoteguard/core/records/series-key";
import { appendText } from "@quoteguard/core/records/text";
import { ShmRelay, ShmRelayWord } from "@quoteguard/protocols/shm/host-relay";
import {
  InboundFlag,
  InboundQuoteWord,
  InboundType,
  InboundWord,
  MessageWord,
  OutboundType,
  TYPE_MASK,
} from "@quoteguard/protocols/shm/layout";
import type { LiveIntake } from "../../intake/intake.ts";
import { Cost } from "../../intake/pace.ts";
import type { Source } from "../../intake/source.ts";
import type { Connection } from "../connection.ts";
import type { Login } from "../roles.ts";
import { readFillId } from "./fill-id.ts";

const TYPES = "1 to 6";

const fill = new Fill();
const quote = new Quote();

const noneForZero = (value: number): number => (value === 0 ? Id.None : value);

/** Hands the messages of one connection's ring to the intake. Fills, quotes and syncs make no garbage. */
export class InboundMessages {
  private readonly intake: LiveIntake;
  private readonly directory: Directory;
  private readonly source: Source;

  constructor(
    private readonly connection: Connection,
    private readonly login: Login,
  ) {
    this.intake = connection.feed.intake;
    this.directory = connection.feed.sequencer.state.directory;
    this.source = this.intake.sourceOf(login);
  }

  /** `message` is our own copy. */
  take(message: Int32Array): void {
    const type = message[MessageWord.Head] & TYPE_MASK;
    let refusal: InputError | undefined;
    if (type === InboundType.Fill) refusal = this.fill(message);
    else if (type === InboundType.Quote) refusal = this.quote(message);
    else if (type === InboundType.Sync) this.sync(message);
    else if (this.mightBeFill(type, message)) refusal = this.loseFill(message, badField("type", type, TYPES));
    else refusal = this.event(type, message);
    if (refusal !== undefined) this.answer(OutboundType.Error, message, refusal.message);
  }

  /** Ends the connection. The client is told, and sends again what it has not synced. */
  giveUp(cause: string): void {
    this.intake.alarms.raise(this.source, `a connection was closed: ${cause}`);
    this.connection.dismiss(cause);
  }

  private fill(message: Int32Array): InputError | undefined {
    const head = message[MessageWord.Head];
    const side = head & (InboundFlag.Buy | InboundFlag.Sell);
    fill.badge = message[MessageWord.Badge];
    fill.seriesHigh = this.seriesHigh(message);
    fill.seriesLow = message[InboundWord.SeriesLow];
    fill.quantity = message[InboundWord.Quantity];
    fill.available = noneForZero(message[InboundWord.Available]);
    fill.price = noneForZero(message[InboundWord.Price]);
    fill.ownSeconds = message[InboundWord.Seconds];
    fill.ownNanos = message[InboundWord.Nanos];
    fill.flags =
      (side === InboundFlag.Sell ? Flag.Sell : 0) |
      (head & InboundFlag.Resend ? Flag.Resend : 0) |
      (fill.ownSeconds === 0 ? 0 : Flag.OwnTime);
    readFillId(message, InboundWord.Id, fill.id);
    const hasSide = side === InboundFlag.Buy || side === InboundFlag.Sell;
    // The intake refuses the fill of a role that may send none, and that must not purge anybody.
    if (hasSide || !this.source.maySendFills) return this.intake.fill(this.source, fill);
    return this.loseFill(message, new InputError("side: expected buy or sell", "side"));
  }

  /** Only a fill has a side. */
  private mightBeFill(type: InboundType, message: Int32Array): boolean {
    const hasSide = (message[MessageWord.Head] & (InboundFlag.Buy | InboundFlag.Sell)) !== 0;
    return hasSide && this.source.maySendFills && (type < InboundType.Fill || type > InboundType.Sync);
  }

  private loseFill(message: Int32Array, { message: cause, field }: InputError): InputError {
    readFillId(message, InboundWord.Id, fill.id);
    const id = fill.id.length === 0 ? undefined : fill.id.toString();
    return this.intake.lostFill(this.source, { cause, field, badge: message[MessageWord.Badge], id });
  }

  private quote(message: Int32Array): InputError | undefined {
    quote.badge = message[MessageWord.Badge];
    quote.seriesHigh = this.seriesHigh(message);
    quote.seriesLow = message[InboundWord.SeriesLow];
    quote.bidSize = message[InboundQuoteWord.BidSize];
    quote.askSize = message[InboundQuoteWord.AskSize];
    quote.bidPrice = noneForZero(message[InboundQuoteWord.BidPrice]);
    quote.askPrice = noneForZero(message[InboundQuoteWord.AskPrice]);
    quote.reenter = (message[MessageWord.Head] & InboundFlag.Reenter) !== 0;
    const refusal = this.intake.quote(this.source, quote);
    if (refusal === undefined) this.connection.quoted(quote.badge);
    return refusal;
  }

  /** A root that is not known stays as it is, for the intake to refuse. */
  private seriesHigh(message: Int32Array): number {
    const high = message[InboundWord.SeriesHigh];
    return rootOf(high) < this.directory.classOfRoot.length ? this.directory.presentHigh(high) : high;
  }

  private sync(message: Int32Array): void {
    this.source.pace.charge(Cost.Event);
    try {
      this.connection.feed.requireJournalled();
      this.answer(OutboundType.Synced, message, undefined);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.answer(OutboundType.NotSynced, message, error.message);
    }
  }

  private event(type: InboundType, message: Int32Array): InputError | undefined {
    const event = this.toEvent(type, message);
    if (event instanceof InputError) return this.intake.refuse(this.source, event);
    try {
      this.connection.feed.submit(this.login, event);
      return undefined;
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  }

  private toEvent(type: InboundType, message: Int32Array): RawEvent | InputError {
    const badge = this.directory.names(Space.Badge)[message[MessageWord.Badge]];
    const optionsClass = this.directory.className(message[InboundWord.Class]);
    if (type < InboundType.Purge || type > InboundType.Decrement) return badField("type", type, TYPES);
    if (badge === undefined) return badField("badge", message[MessageWord.Badge], "one that is known");
    if (optionsClass === undefined) return badField("class", message[InboundWord.Class], "one that is known");
    if (type === InboundType.Reenter) return { type: "reenter", badge, class: optionsClass };
    if (type === InboundType.Decrement) {
      return { type: "decrement", badge, class: optionsClass, quantity: message[InboundWord.Quantity] };
    }
    return { type: "purge", badge, class: optionsClass, hold: (message[MessageWord.Head] & InboundFlag.Hold) !== 0 };
  }

  /** It carries the id of the message that it answers, and follows the results of all before that. */
  private answer(type: OutboundType, message: Int32Array, text: string | undefined): void {
    const { sequencer } = this.connection.feed;
    if (text !== undefined) appendText(sequencer.batch, Kind.RelayText, text);
    const at = sequencer.relay(ShmRelay.Answer);
    const { words } = sequencer.batch.records;
    words[at + ShmRelayWord.Type] = type;
    words[at + ShmRelayWord.Id] = message[InboundWord.Id];
    words[at + ShmRelayWord.Id + 1] = message[InboundWord.Id + 1];
  }
}
