import { copyAmount, exceeds, isPresent, setAbsent, setNotional, setSmall, setSum } from "../../model/amount.ts";
import { PRICE_SCALE } from "../../model/limits.ts";
import { Flag, Id, SeriesWord, Word } from "../../records/layout.ts";
import { Measure, OrderReason, OrderWord, Phase, TimeInForce } from "../../records/order-layout.ts";
import type { Markets } from "./markets.ts";
import { Figure } from "./order-notice.ts";
import type { Participant } from "./participant.ts";

/** The amounts of the order in hand, and the day's totals with it. */
enum Own {
  Quantity = 0,
  Notional = 2,
  DailyQuantity = 4,
  DailyNotional = 6,
  Length = 8,
}

/** The checks of one order, in their order. Nothing here allocates. */
export class OrderCheck {
  /** Section 15(a)(1)(A): the exchange may switch Order Price Protection off. */
  priceProtection = true;
  priceAllowance = 0;
  private readonly markets: Markets;
  private readonly figures: Float64Array;
  private readonly own: Float64Array = new Float64Array(Own.Length);

  /** A rejection leaves what decided it in `figures`. */
  constructor(markets: Markets, figures: Float64Array) {
    this.markets = markets;
    this.figures = figures;
  }

  /** The first check that fails. With `OrderReason.None`, the order has been added to the day's totals. */
  check(participant: Participant, record: Int32Array, at: number): OrderReason {
    const { own, markets } = this;
    const { amounts, block } = participant;
    if (participant.isBlocked) return this.over(OrderReason.MarketWideBlock, block.limit, block.count);

    const optionsClass = record[at + Word.Class];
    const quantity = record[at + OrderWord.Quantity];
    const price = record[at + OrderWord.Price];
    const isMarketOrder = price === Id.None;
    const row = markets.find(record[at + SeriesWord.High], record[at + SeriesWord.Low]);
    setSmall(own, Own.Quantity, quantity);
    setNotional(own, Own.Notional, quantity, isMarketOrder ? 0 : price, markets.multiplier(row, optionsClass));

    let reason = this.optionalProtections(amounts, isMarketOrder);
    if (reason !== OrderReason.None) return reason;
    reason = isMarketOrder ? this.marketSpread(row, optionsClass) : this.orderPrice(row, record, at);
    if (reason !== OrderReason.None) return reason;
    copyAmount(own, Own.DailyQuantity, amounts, Measure.DailyQuantity);
    copyAmount(own, Own.DailyNotional, amounts, Measure.DailyNotional);
    return OrderReason.None;
  }

  /** Section 28. */
  private optionalProtections(amounts: Float64Array, isMarketOrder: boolean): OrderReason {
    const { own } = this;
    if (isMarketOrder) {
      const limit = isPresent(amounts, Measure.MaxOrderNotional) ? Measure.MaxOrderNotional : Measure.MaxDailyNotional;
      if (isPresent(amounts, limit)) {
        this.report(amounts, limit);
        return OrderReason.MarketOrderWithNotionalLimit;
      }
    }
    if (this.isOver(Own.Quantity, amounts, Measure.MaxOrderQuantity)) return OrderReason.OrderQuantity;
    if (this.isOver(Own.Notional, amounts, Measure.MaxOrderNotional)) return OrderReason.OrderNotional;
    setSum(own, Own.DailyQuantity, own, Own.Quantity, amounts, Measure.DailyQuantity);
    if (this.isOverToday(Own.DailyQuantity, amounts, Measure.MaxDailyQuantity, Measure.RefusedQuantity)) {
      return OrderReason.DailyQuantity;
    }
    setSum(own, Own.DailyNotional, own, Own.Notional, amounts, Measure.DailyNotional);
    if (this.isOverToday(Own.DailyNotional, amounts, Measure.MaxDailyNotional, Measure.RefusedNotional)) {
      return OrderReason.DailyNotional;
    }
    return OrderReason.None;
  }

  private isOver(value: Own, amounts: Float64Array, limit: Measure): boolean {
    if (!exceeds(this.own, value, amounts, limit)) return false;
    this.report(amounts, limit);
    copyAmount(this.own, value, this.figures, Figure.Value);
    return true;
  }

  /** Section 28(c): once a daily limit is exceeded all orders are rejected, each with the total that exceeded it. */
  private isOverToday(total: Own, amounts: Float64Array, limit: Measure, refused: Measure): boolean {
    if (!isPresent(amounts, refused)) {
      if (!exceeds(this.own, total, amounts, limit)) return false;
      copyAmount(this.own, total, amounts, refused);
    }
    this.report(amounts, limit);
    copyAmount(amounts, refused, this.figures, Figure.Value);
    return true;
  }

  /** Section 15(a)(1). */
  private orderPrice(row: number, record: Int32Array, at: number): OrderReason {
    const { markets } = this;
    const sells = (record[at + Word.Head] & Flag.Sell) !== 0;
    const reference = sells ? markets.bid(row) : markets.ask(row);
    const applies =
      this.priceProtection &&
      reference !== 0 &&
      markets.phases[record[at + Word.Class]] === Phase.Open &&
      record[at + OrderWord.TimeInForce] <= TimeInForce.Ioc;
    if (!applies) return OrderReason.None;
    // Prices are whole numbers, so being more than half through is being more than the half rounded down.
    const through = Math.max(reference > PRICE_SCALE ? reference >> 1 : reference, this.priceAllowance);
    const limit = sells ? reference - through : reference + through;
    const price = record[at + OrderWord.Price];
    if (sells ? price >= limit : price <= limit) return OrderReason.None;
    this.over(OrderReason.OrderPrice, limit, price);
    setSmall(this.figures, Figure.ReferencePrice, reference);
    return OrderReason.OrderPrice;
  }

  /** Section 15(a)(2). No bid counts as 0, and no offer as too wide. */
  private marketSpread(row: number, optionsClass: number): OrderReason {
    const { markets, figures } = this;
    const phase = markets.phases[optionsClass];
    const limit = markets.maxSpread(row, optionsClass);
    if (limit === Id.None || phase === Phase.Opening || phase === Phase.Halted) return OrderReason.None;
    const bid = markets.bid(row);
    const ask = markets.ask(row);
    if (ask !== 0 && ask - bid <= limit) return OrderReason.None;
    this.over(OrderReason.MarketSpread, limit, ask - bid);
    if (bid !== 0) setSmall(figures, Figure.ReferenceBid, bid);
    if (ask !== 0) setSmall(figures, Figure.ReferenceAsk, ask);
    else setAbsent(figures, Figure.Value);
    return OrderReason.MarketSpread;
  }

  /** Reports a limit and a value below 2^31. */
  over(reason: OrderReason, limit: number, value: number): OrderReason {
    this.clearFigures();
    setSmall(this.figures, Figure.Limit, limit);
    setSmall(this.figures, Figure.Value, value);
    return reason;
  }

  private report(amounts: Float64Array, limit: Measure): void {
    this.clearFigures();
    copyAmount(amounts, limit, this.figures, Figure.Limit);
  }

  private clearFigures(): void {
    for (let figure = 0; figure < Figure.Length; figure += 2) setAbsent(this.figures, figure);
  }
}
