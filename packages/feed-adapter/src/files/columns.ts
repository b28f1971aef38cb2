import { InputError, show } from "@quoteguard/core/model/input-error";
import { nearestName } from "@quoteguard/core/model/nearest-name";
import type { Fields } from "./format.ts";
import * as spell from "./spellings.ts";

/** Every field whose name or values have other spellings, with its usual other names. */
const FIELDS: [field: string, spelling: spell.Spelling, aliases?: string][] = [
  ["time", spell.asText, "timestamp ts datetime transactTime execTime executionTime tradeTime fillTime eventTime"],
  ["date", spell.asText, "tradeDate"],
  ["type", spell.eventType, "eventType"],
  ["badge", spell.name, "badgeId"],
  ["group", spell.name],
  ["class", spell.asText, "optionClass"],
  ["series", spell.asText, "osi osiSymbol occSymbol optionSymbol"],
  ["symbol", spell.asText, "ticker"],
  ["root", spell.asText, "optionRoot rootSymbol"],
  ["expiration", spell.optionalText, "expiry expirationDate expiryDate expDate maturity maturityDate"],
  ["strike", spell.amount, "strikePrice"],
  ["optionType", spell.optionType, "putCall callPut putOrCall cp right"],
  ["side", spell.side, "buySell bs"],
  ["quantity", spell.quantity, "qty size lastQty lastShares fillQty execQty tradeSize"],
  ["available", spell.count, "quoteSize"],
  ["price", spell.amount, "px lastPx fillPrice execPrice tradePrice"],
  ["id", spell.id, "execId executionId fillId"],
  ["bidSize", spell.count, "bidQty"],
  ["askSize", spell.count, "askQty offerSize"],
  ["bidPrice", spell.amount, "bidPx"],
  ["askPrice", spell.amount, "askPx offerPrice"],
  ["periodMs", spell.count],
  ["percentage", spell.lenient(spell.percent)],
  ["tif", spell.keyword, "timeInForce"],
  ["preferred", spell.name],
  ["participant", spell.asText],
  ["display", spell.countOrFlag],
  ["program", spell.optionalText],
  ...each("volume delta vega contractLimit triggers", spell.lenient(spell.count)),
  ...each("maxOrderQuantity maxDailyQuantity minPeriodMs maxPeriodMs", spell.orNone(spell.count)),
  ...each("orderRatePeriodMs orderRateOrders executionRatePeriodMs executionRateContracts", spell.count),
  ...each("maxOrderNotional maxDailyNotional maxMarketSpread priceAllowance", spell.orNone(spell.amount)),
  ...each("priceProtection cancelOnTrigger", spell.orNone(spell.flag)),
  ...each("bid ask internalBid internalAsk offset discretion openingPrice", spell.lenient(spell.amount)),
  ...each("orderRate executionRate", spell.asText),
  ...each("reenter hold resend iso routable allOrNone attributable nonFirm reprice", spell.flag),
  ...each("phase capacity mechanism peg protocol", spell.keyword),
];

function each(fields: string, spelling: spell.Spelling): [string, spell.Spelling][] {
  return fields.split(" ").map((field) => [field, spelling]);
}

const KNOWN = new Map(
  FIELDS.flatMap(([field, spelling, aliases]) =>
    [field, ...(aliases?.split(" ") ?? [])].map((name) => [spell.squash(name), { field, spelling }] as const),
  ),
);

/** A CSV column or a JSON key. One that is not known is passed on under its name in camelCase. */
export class Column {
  readonly title: string;
  readonly field: string;
  readonly known: boolean;
  private readonly spelling: spell.Spelling;
  private readonly commaMayBeDecimal: boolean;

  constructor(title: string, commaMayBeDecimal: boolean) {
    // A unit may follow, as in `Price ($)`. Not a zone: `Time (UTC)` must not be read in another one.
    const known = KNOWN.get(spell.squash(title.replace(/[([](usd|contracts|lots)[)\]]\s*$/i, "")));
    this.title = title.trim();
    this.field = known?.field ?? camelCase(title);
    this.known = known !== undefined;
    this.spelling = known?.spelling ?? spell.asText;
    this.commaMayBeDecimal = commaMayBeDecimal;
  }

  /** Adds the value to the event, unless it is empty. Two columns that mean one field must agree. */
  put(event: Fields, written: unknown): void {
    let value = written;
    if (typeof written === "string") {
      const text = written.trim();
      value = text === "" ? undefined : this.spelling(text, this.field, this.commaMayBeDecimal);
    }
    if (value === undefined || value === null) return;
    const earlier = event[this.field];
    if (earlier !== undefined && this.known && spell.textOf(earlier) !== spell.textOf(value)) {
      const both = `${show(earlier)}, and ${show(written)} under ${show(this.title)}`;
      throw new InputError(`${this.field} is given twice: ${both}; remove or rename one of them`, this.field);
    }
    event[this.field] = value;
  }

  /** A warning if this looks like a misspelling of a field that is absent, since an optional one would not be missed. */
  misspelling(present: readonly Column[]): string | undefined {
    if (this.known || this.field.length < 6) return undefined;
    const absent = FIELDS.map(([field]) => field).filter((field) => !present.some((other) => other.field === field));
    const near = nearestName(this.field, absent);
    return near === undefined ? undefined : `${show(this.title)} is not a known field (did you mean ${near}?)`;
  }
}

function camelCase(title: string): string {
  const [first = "", ...rest] = title.replace(/([a-z\d])([A-Z])/g, "$1 $2").match(/[\p{L}\p{N}]+/gu) ?? [];
  return first.toLowerCase() + rest.map((word) => word[0].toUpperCase() + word.slice(1).toLowerCase()).join("");
}
