import { InputError } from "@quoteguard/core/model/input-error";
import { Decimal } from "decimal.js";
import { type Cells, codesIn, columnsLike, textAt } from "./cells.ts";
import type { Column } from "./columns.ts";
import type { Fields } from "./format.ts";
import type { PassedOver } from "./reading.ts";
import * as spell from "./spellings.ts";
import { isOsi, osiOf } from "./symbols.ts";

/** What a column named `type` says of a fill, where it does not name the event: the order's type, the account's, or the asset's. */
const ABOUT_A_FILL =
  /^(market|mkt|limit|lmt|stop|stp|stop-limit|stp-lmt|marketable-limit|mo[oc]|lo[oc]|cash|margin|short|(equity-|index-)?options?|opt|trd)$/;
/** Beside an option's symbol or strike, such a word describes the underlying. */
const SHARES = /^(stk|cs|stocks?|common-stock|equity|equities|etf|funds?)$/;
const OTHER_ASSET =
  /^(fut|futures?|fop|future-options?|options-on-futures|forex|fx|bonds?|bills?|treasury-bills|mutual-funds?|cfds?|war|warrants?|crypto(currency)?|fixed-income.*)$/;
const CASH = /^(money-movement|deposits?|withdrawals?|dividends?|interest|fees?|transfer|journal)$/;
const DELIVERY =
  /^(receive-deliver|expired|expiration|assigned|assignment|exercised?|exchange-or-exercise|oexp|oasgn|oexcs)$/;
/** Interactive Brokers' codes for an assignment, an expiry and an exercise. */
const DELIVERY_CODE = /(^|;)(A|Ep|Ex|AEx|MEx|GEA)(;|$)/;
/** A share's ticker, a currency pair, a future after a slash, or a bond's CUSIP. */
const OTHER_SYMBOL = /^([A-Z]{1,6}([ ./-][A-Z]{1,3})?|\/[A-Z0-9]{2,8}|\d{3}[A-Z0-9]{5}\d)$/i;
const UNDERLYING_MARK = /^[$^.]|\.X$|[^A-Z0-9]/gi;

/** Reads what a broker's export says beside our fields: which rows are no option fills, and where it puts sides and prices. */
export class BrokerRows {
  /** See `RowReader.wordColumns`. */
  readonly wordColumns: number[] | undefined;
  private readonly assetClass: number | undefined;
  private readonly codes: number | undefined;
  private readonly underlying: number | undefined;
  private readonly hasMoney: boolean;
  /** tastytrade gives a price only for the whole contract, so it is worked out from these two. */
  private readonly valueAndMultiplier: number[] = [];

  constructor(
    columns: readonly Column[],
    private readonly sideFromSign: boolean,
  ) {
    const find = (title: RegExp): number | undefined => columnsLike(columns, title)[0];
    this.assetClass = find(/^(asset(class|category|type)|(instrument|security|sec)type)$/);
    this.codes = codesIn(columns);
    this.underlying = find(/^underlying(symbol)?$/);
    this.hasMoney = find(/^((net)?amount|value|proceeds|netcash)$/) !== undefined;
    const [average, value, multiplier] = [/^averageprice$/, /^value$/, /^multiplier$/].map(find);
    if (average !== undefined && value !== undefined && multiplier !== undefined) {
      if (!columns.some(({ field }) => field === "price")) this.valueAndMultiplier = [value, multiplier];
    }
    const readsOnlyWords = this.underlying === undefined && this.valueAndMultiplier.length === 0;
    this.wordColumns = readsOnlyWords
      ? [this.assetClass, this.codes].filter((index) => index !== undefined)
      : undefined;
  }

  /** Whether the row is meant as one of our other events, which brokers' conventions do not touch. */
  isOtherEvent({ type, side, quantity }: Fields): boolean {
    if (type === undefined || type === "execution") return false;
    if (type === "market") return side === undefined || quantity === undefined;
    const word = wordOf(type);
    if ([ABOUT_A_FILL, SHARES, OTHER_ASSET, CASH, DELIVERY].some((words) => words.test(word))) return false;
    return (sideIn(word) ?? optionTypeIn(word)) === undefined;
  }

  whyNoFill(event: Fields, cells: Cells): PassedOver | undefined {
    const [type, action, asset] = [event.type, event.side, textAt(cells, this.assetClass)].map(wordOf);
    const { series, symbol, root, strike, expiration, optionType, quantity } = event;
    if (CASH.test(type) || asset === "cash") return "cash";
    if (OTHER_ASSET.test(asset) || OTHER_ASSET.test(type)) return "not in an option";
    if ((SHARES.test(asset) || SHARES.test(type)) && !namesAnOption(event)) return "not in an option";
    if (DELIVERY.test(type) || DELIVERY.test(action) || DELIVERY_CODE.test(textAt(cells, this.codes))) {
      return "expiry, exercise or assignment";
    }
    // A row that says it is in an option must be read as one, or refused.
    if ((series ?? strike ?? expiration ?? optionType) !== undefined || /opt/.test(asset + type)) return undefined;
    if (this.hasMoney && (quantity === undefined || quantity === 0) && action !== "buy" && action !== "sell")
      return "cash";
    return root === undefined && typeof symbol === "string" && OTHER_SYMBOL.test(symbol)
      ? "not in an option"
      : undefined;
  }

  /** Gives a fill our own `type`, `side`, `quantity` and `price`. */
  mend(fill: Fields, cells: Cells): void {
    const type = wordOf(fill.type);
    const [side, kind] = [sideIn(type), optionTypeIn(type)];
    if (side !== undefined) fill.side ??= side;
    if (kind !== undefined) fill.optionType ??= kind;
    // A type that contradicts the side stays, and is refused.
    if (type !== "" && type !== "execution" && (side === undefined || side === fill.side)) fill.type = undefined;
    if (fill.strike !== undefined && (fill.root ?? fill.symbol ?? fill.series) === undefined) {
      fill.root = this.underlyingIn(cells) || undefined;
    }
    this.takeSign(fill);
    if (this.valueAndMultiplier.length > 0) this.addPrice(fill, cells);
  }

  /** As a root would be spelt, so `^VIX` is VIX. Empty if the row does not say. */
  underlyingIn(cells: Cells): string {
    const text = textAt(cells, this.underlying);
    return /[a-z]/i.test(text) && spell.optionalText(text) ? text.replace(UNDERLYING_MARK, "").toUpperCase() : "";
  }

  private takeSign(fill: Fields): void {
    const { quantity } = fill;
    if (typeof quantity !== "number") return;
    if (this.sideFromSign) fill.side ??= quantity < 0 ? "sell" : "buy";
    if (quantity >= 0) return;
    if (fill.side === "buy") {
      throw new InputError(`quantity ${quantity} is negative, which means a sale, but the side is buy`, "quantity");
    }
    fill.quantity = -quantity;
  }

  private addPrice(fill: Fields, cells: Cells): void {
    const [value, multiplier] = this.valueAndMultiplier.map((index) =>
      spell.amount(textAt(cells, index), "price", false),
    );
    const shares = Number(fill.quantity) * Number(multiplier);
    if (value !== undefined && Number.isFinite(Number(value)) && shares > 0) {
      fill.price = new Decimal(value).abs().dividedBy(shares).toDecimalPlaces(4).toFixed();
    }
  }
}

function namesAnOption({ series, symbol, strike }: Fields): boolean {
  return Number(strike) > 0 || [series, symbol].some((text) => typeof text === "string" && isOsi(osiOf(text)));
}

function sideIn(word: string): unknown {
  const side = spell.side(word, "side", false);
  return side === "buy" || side === "sell" ? side : undefined;
}

function optionTypeIn(word: string): unknown {
  const kind = spell.optionType(word, "type", false);
  return kind === "C" || kind === "P" ? kind : undefined;
}

function wordOf(value: unknown): string {
  return typeof value === "string" && value !== "" ? (spell.keyword(value) ?? "") : "";
}
