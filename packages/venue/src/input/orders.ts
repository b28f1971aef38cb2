import { isAbsent, readChoice, readFlag, readId, readName, readSide, readWhole } from "@quoteguard/core/intake/fields";
import type { RawEvent } from "@quoteguard/core/model/events";
import { badField } from "@quoteguard/core/model/input-error";
import { MAX_QUANTITY } from "@quoteguard/core/model/limits";
import { parsePrice } from "@quoteguard/core/model/price";
import type { Side } from "@quoteguard/core/model/terms";
import type { Terms } from "../book/interest.ts";
import { noLimit, SIDES } from "../book/prices.ts";
import type { Attributes } from "../equities/equity-book.ts";
import {
  CAPACITIES,
  DISCLOSURES,
  type Disclosure,
  MECHANISMS,
  type Mechanism,
  PEGS,
  PROTOCOLS,
  TIMES_IN_FORCE,
} from "../events.ts";
import type { VenueRules } from "../rules.ts";
import { readFlagOr, refuseFields } from "./fields.ts";

export interface OptionOrder {
  readonly terms: Terms;
  readonly preferred: string | undefined;
  readonly mechanism: Mechanism | undefined;
  readonly disclose: readonly Disclosure[];
}

export interface Quote {
  readonly badge: string;
  /** The sides that have a size, the bid first. */
  readonly sides: readonly Terms[];
  readonly reenter: boolean;
}

const NOTHING_DISCLOSED: readonly Disclosure[] = [];
const EQUITY_ONLY = ["peg", "offset", "discretion"];
const OPTION_ONLY = ["mechanism", "preferred"];

export function readOptionOrder(event: RawEvent, rules: VenueRules): OptionOrder {
  refuseFields(event, EQUITY_ONLY, "none: it is for an equity order, which has a symbol in place of a series");
  const mechanism = isAbsent(event.mechanism) ? undefined : readChoice("mechanism", event.mechanism, MECHANISMS);
  // Section 11(d): "Each order entered into the Solicited Order Mechanism shall be designated as all-or-none."
  const allOrNone = readFlagOr("allOrNone", event.allOrNone, mechanism === "solicitation");
  return {
    terms: readTerms(event, rules, "order", readDisplay(event.display), allOrNone),
    preferred: isAbsent(event.preferred) ? undefined : rules.member(readName("preferred", event.preferred)),
    mechanism,
    disclose: readDisclosures(event.disclose),
  };
}

export function readResponse(event: RawEvent, rules: VenueRules): Terms {
  if (isAbsent(event.price)) throw badField("price", undefined, "the price at which the response would trade");
  refuseFields(event, [...EQUITY_ONLY, "preferred"], "none on a response");
  // BX Options 3, Section 11(a)(2)(B) shares the block among the responses, so each may be filled in part.
  if (readFlag("allOrNone", event.allOrNone)) throw badField("allOrNone", true, "none: a response may trade in part");
  const terms = readTerms(event, rules, "response", 0, false);
  if (terms.allOrNone) throw badField("tif", event.tif, "none: a response may trade in part");
  return terms;
}

export function readEquityOrder(event: RawEvent, rules: VenueRules): { terms: Terms; attributes: Attributes } {
  refuseFields(event, OPTION_ONLY, "none: it is for an option order, which has a series in place of a symbol");
  if (readFlag("allOrNone", event.allOrNone)) throw badField("allOrNone", true, "none on an equity order");
  const attributes: Attributes = {
    peg: isAbsent(event.peg) ? undefined : readChoice("peg", event.peg, PEGS),
    protocol: isAbsent(event.protocol) ? "fix" : readChoice("protocol", event.protocol, PROTOCOLS),
    offset: readOffset(event.offset),
    discretion: isAbsent(event.discretion) ? 0 : parsePrice("discretion", event.discretion),
  };
  const { peg, offset } = attributes;
  if (peg === undefined && offset !== 0) throw badField("peg", undefined, "primary or market, beside an offset");

  // Rule 4703(d): a midpoint peg is never displayed, and a primary peg with an offset only if it is Attributable.
  const attributable = readFlag("attributable", event.attributable);
  const mayDisplay = peg !== "midpoint" && (peg !== "primary" || offset === 0 || attributable);
  const terms = readTerms(event, rules, "order", mayDisplay ? readDisplay(event.display) : 0, false);
  if (terms.displaySize > 0 && terms.displaySize < terms.quantity) {
    throw badField("display", event.display, "true or false: an equity order is displayed whole or not at all");
  }
  if (terms.allOrNone) throw badField("tif", event.tif, "day, gtc or ioc on an equity order");
  return { terms, attributes };
}

export function readQuote(event: RawEvent, rules: VenueRules): Quote {
  const badge = rules.member(readName("badge", event.badge));
  const reprice = readFlagOr("reprice", event.reprice, rules.reprices(badge));
  const termsOf = (side: Side): Terms[] => {
    const [sizeField, priceField] = side === "buy" ? ["bidSize", "bidPrice"] : ["askSize", "askPrice"];
    const quantity = readWhole(sizeField, event[sizeField], 0, MAX_QUANTITY);
    if (quantity === 0) return [];
    const terms: Terms = {
      kind: "quote",
      id: badge,
      owner: badge,
      program: undefined,
      side,
      quantity,
      limit: parsePrice(priceField, event[priceField]),
      displaySize: quantity,
      tif: "day",
      capacity: "market-maker",
      maker: rules.maker(badge),
      iso: false,
      routable: false,
      allOrNone: false,
      reprice,
    };
    return [terms];
  };
  return { badge, sides: SIDES.flatMap(termsOf), reenter: readFlag("reenter", event.reenter) };
}

function readTerms(
  event: RawEvent,
  rules: VenueRules,
  kind: Terms["kind"],
  display: number,
  allOrNone: boolean,
): Terms {
  const owner = rules.member(readName("participant", event.participant));
  const side = readSide(event.side);
  const quantity = readWhole("quantity", event.quantity, 1, MAX_QUANTITY);
  const badge = isAbsent(event.badge) ? undefined : rules.member(readName("badge", event.badge));
  const tif = isAbsent(event.tif) ? "day" : readChoice("tif", event.tif, TIMES_IN_FORCE);
  const usualCapacity = badge === undefined ? "firm" : "market-maker";
  const capacity = isAbsent(event.capacity) ? usualCapacity : readChoice("capacity", event.capacity, CAPACITIES);
  if (badge !== undefined && capacity !== "market-maker")
    throw badField("capacity", capacity, "market-maker, beside a badge");
  return {
    kind,
    id: readId(event.id),
    owner,
    program: isAbsent(event.program) ? undefined : readName("program", event.program),
    side,
    quantity,
    limit: isAbsent(event.price) ? noLimit(side) : parsePrice("price", event.price),
    displaySize: Math.min(display, quantity),
    tif,
    capacity,
    maker: capacity === "market-maker" ? rules.maker(badge ?? owner, owner) : undefined,
    iso: readFlag("iso", event.iso),
    routable: readFlag("routable", event.routable),
    allOrNone: allOrNone || tif === "fok",
    reprice: readFlagOr("reprice", event.reprice, rules.reprices(owner)),
  };
}

/** A size, or a flag for all or nothing. */
function readDisplay(value: unknown): number {
  const isSize = typeof value === "number" || (typeof value === "string" && /\d/.test(value));
  if (isSize) return readWhole("display", value, 0, MAX_QUANTITY);
  return readFlagOr("display", value, true) ? MAX_QUANTITY : 0;
}

function readOffset(value: unknown): number {
  if (isAbsent(value)) return 0;
  const text = String(value).trim();
  try {
    return (text.startsWith("-") ? -1 : 1) * parsePrice("offset", text.replace(/^[-+]/, ""));
  } catch {
    throw badField("offset", value, "dollars with at most four decimals: positive is aggressive, negative is passive");
  }
}

/** A list, or in a CSV cell the words with anything between them. */
function readDisclosures(value: unknown): readonly Disclosure[] {
  if (isAbsent(value)) return NOTHING_DISCLOSED;
  const words: unknown[] = Array.isArray(value) ? value : String(value).split(/[\s,;|+]+/);
  return words.map((word) => readChoice("disclose", word, DISCLOSURES));
}
