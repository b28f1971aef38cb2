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
  ...each("volume executions contractLimit triggers", spell.lenient(spell.count)),
  ...each("delta vega notional modelDelta modelVega", spell.lenient(spell.amount)),
  ...each("maxOrderQuantity maxDailyQuantity minPeriodMs maxPeriodMs", spell.orNone(spell.count)),
  ...each("orderRatePeriodMs orderRateOrders executionRatePeriodMs executionRateContracts", spell.count),
  ...each("maxOrderNotional maxDailyNotional maxMarketSpread priceAllowance", spell.orNone(spell.amount)),
  ...each("priceProtection cancelOnTrigger", spell.orNone(spell.flag)),
  ...each("bid ask internalBid internalAsk offset discretion openingPrice", spell.lenient(spell.amount)),
  ...each("orderRate executionRate", spell.asText),
  ...each("reenter hold resend iso routable allOrNone attributable nonFirm reprice", spell.flag),
  ...each("phase capacity mechanism peg protocol netting", spell.keyword),
];

function each(fields: string, spelling: spell.Spelling): [string, spell.Spelling][] {
  return fields.split(" ").map((field) => [field, spelling]);
}

/**
 * Names that brokers and vendors use, the likeliest first. They may mean something else in another file, so one counts
 * only where no column has a usual name.
 */
const STAND_INS: Record<string, string> = {
  time: "transactionTime filledTime executedAt sipTimestamp participantTimestamp tsEvent quoteDatetime",
  date: "execDate executionDate activityDate runDate",
  series: "optionContract localSymbol",
  expiration: "exp",
  optionType: "callOrPut",
  side: "action instruction transCode direction",
  quantity: "filledQty filledQuantity contracts",
  price: "tPrice executionPrice filledPrice",
  id: "ibExecId",
};

const SPELLINGS = new Map(FIELDS.map(([field, spelling]) => [field, spelling]));
const USUAL_NAMES = new Map(
  FIELDS.flatMap(([field, , aliases]) =>
    [field, ...(aliases?.split(" ") ?? [])].map((name) => [spell.squash(name), field] as const),
  ),
);

/** The fields that `input.columns` may name. */
export const FIELD_NAMES: readonly string[] = [...SPELLINGS.keys()];

const FILL_FIELDS =
  "time date type badge series symbol root expiration strike optionType side quantity available price id".split(" ");

/** Spelt like one of our fields, and spelt right. */
const ORDINARY = /^(description|(order|open|close|report|settle)(Date|Time|Type)|(net|mid|c)Price|option|execution)$/;

/** A title as it is compared. A unit may follow, as in `Price ($)`. Not a zone: `Time (UTC)` must not be read in another one. */
export function keyOf(title: string): string {
  return spell.squash(title.replace(/[([](usd|contracts|lots)[)\]]\s*$/i, "")) || title.trim();
}

/** Gives each title its field: the one that `named` says, else by its usual name, else as a stand-in. */
export function columnsOf(
  titles: readonly string[],
  commaMayBeDecimal: boolean,
  named: Record<string, string> = {},
): Column[] {
  const keys = titles.map(keyOf);
  const fields = keys.map((key) => USUAL_NAMES.get(key));
  const chosen = new Set<number>();
  for (const [field, title] of Object.entries(named)) {
    const index = keys.indexOf(keyOf(title));
    if (index < 0) continue;
    for (const [other, otherField] of fields.entries()) if (otherField === field) fields[other] = UNUSED;
    fields[index] = field;
    chosen.add(index);
  }
  for (const [field, names] of Object.entries(STAND_INS)) {
    if (fields.includes(field) || (field === "series" && fields.includes("symbol"))) continue;
    const indexes = names.split(" ").map((name) => keys.indexOf(spell.squash(name)));
    const index = indexes.find((index) => index >= 0 && !chosen.has(index));
    if (index !== undefined) fields[index] = field;
  }
  return titles.map((title, index) => new Column(title, fields[index] ?? camelCase(title), commaMayBeDecimal));
}

/** The field of a column whose place another has taken. */
const UNUSED = "";

/** A CSV column or a JSON key. One that is not known is passed on under its name in camelCase. */
export class Column {
  /** As it is written. The title has no spaces around it. */
  readonly key: string;
  readonly title: string;
  readonly field: string;
  readonly known: boolean;
  private readonly spelling: spell.Spelling;
  private readonly commaMayBeDecimal: boolean;

  constructor(title: string, field: string, commaMayBeDecimal: boolean) {
    this.key = title;
    this.title = title.trim();
    this.field = field;
    this.known = SPELLINGS.has(field);
    this.spelling = SPELLINGS.get(field) ?? spell.asText;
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

  /** In a `greeks` event, `delta` and `vega` are decimals and not the counts that thresholds are. */
  putGreek(event: Fields, written: unknown): void {
    if ((this.field !== "delta" && this.field !== "vega") || typeof written !== "string" || written.trim() === "")
      return;
    event[this.field] = spell.amount(written.trim(), this.field, this.commaMayBeDecimal);
  }

  /** A warning if this looks like a misspelling of a field that is absent, since an optional one would not be missed. */
  misspelling(present: readonly Column[]): string | undefined {
    if (this.known || this.field.length < 6 || ORDINARY.test(this.field)) return undefined;
    // An export of fills has many columns of its own, and they are no attempt at a field of some other event.
    const hasOtherEvents = present.some(({ known, field }) => known && !FILL_FIELDS.includes(field));
    const absent = (hasOtherEvents ? FIELD_NAMES : FILL_FIELDS).filter(
      (field) => !present.some((other) => other.field === field),
    );
    const near = nearestName(this.field, absent);
    return near === undefined ? undefined : `${show(this.title)} is not a known field (did you mean ${near}?)`;
  }
}

function camelCase(title: string): string {
  const [first = "", ...rest] = title.replace(/([a-z\d])([A-Z])/g, "$1 $2").match(/[\p{L}\p{N}]+/gu) ?? [];
  return first.toLowerCase() + rest.map((word) => word[0].toUpperCase() + word.slice(1).toLowerCase()).join("");
}
