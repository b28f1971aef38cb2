import { isAbsent, readFlag } from "@quoteguard/core/intake/fields";
import type { RawEvent } from "@quoteguard/core/model/events";
import { badField } from "@quoteguard/core/model/input-error";
import { parsePrice } from "@quoteguard/core/model/price";
import { type Market, NO_MARKET } from "../book/prices.ts";
import { refuseFields } from "./fields.ts";

const TICKER = /^[A-Z0-9][A-Z0-9./+=-]{0,11}$/;

export function readSymbol(value: unknown): string {
  const symbol = typeof value === "string" ? value.trim().toUpperCase() : "";
  if (!TICKER.test(symbol))
    throw badField("symbol", value, "an equity's symbol, such as BRK.B; an option has a series");
  return symbol;
}

/** A non-firm quotation has no price protection (MRX Options 3, Section 5(b)(2)), so it counts as none. */
export function readAwayMarket(event: RawEvent): Market {
  refuseFields(event, ["firm"], "nonFirm: true in its place, for a quote that is not firm");
  const market = { buy: readAwayPrice("bid", event.bid), sell: readAwayPrice("ask", event.ask) };
  return readFlag("nonFirm", event.nonFirm) ? NO_MARKET : market;
}

function readAwayPrice(field: string, value: unknown): number | undefined {
  return isAbsent(value) ? undefined : parsePrice(field, value) || undefined;
}
