import { parseAllowance } from "@quoteguard/core/intake/orders/setting-fields";
import { formatMoney, parseMoney } from "@quoteguard/core/model/amount";
import { InputError } from "@quoteguard/core/model/input-error";
import { MAX_CONTRACTS, MAX_MULTIPLIER, MAX_RATE, MAX_RATE_PERIOD_MS } from "@quoteguard/core/model/limits";
import type { OrderProtectionSettings, ParticipantSettings } from "@quoteguard/core/model/orders";
import { formatPrice, parsePrice } from "@quoteguard/core/model/price";
import { formatSeries, parseSeries } from "@quoteguard/core/model/series";
import { z } from "zod";
import { byName, wholeNumber } from "./parts.ts";

/** Text that one of the events' readers takes. Asking for text makes `parseWith` hand over a number as it was written. */
function readBy(read: (text: string) => string, error: string): z.ZodType<string> {
  return z.string({ error }).transform((text, context) => {
    try {
      return read(text);
    } catch (fault) {
      if (!(fault instanceof InputError)) throw fault;
      context.addIssue({ code: "custom", message: fault.message.slice(fault.message.lastIndexOf("expected")) });
      return z.NEVER;
    }
  });
}

const DOLLARS = "expected dollars with at most four decimals";
const money = readBy((text) => formatMoney(parseMoney("", text), 0), DOLLARS);
const price = readBy((text) => formatPrice(parsePrice("", text)), DOLLARS);
const allowance = readBy((text) => formatPrice(parseAllowance("", text)), DOLLARS);
const symbol = readBy((text) => formatSeries(parseSeries(text)), "expected an OSI symbol");
const periodMs = wholeNumber(1, MAX_RATE_PERIOD_MS);

const rates = {
  orderRate: z.strictObject({ periodMs, orders: wholeNumber(1, MAX_RATE) }),
  executionRate: z.strictObject({ periodMs, contracts: wholeNumber(1, MAX_RATE) }),
};

/** Every key is optional, and a name with nothing after it has none. */
function section(shape: z.ZodRawShape): z.ZodType {
  return z.preprocess((value) => value ?? {}, z.strictObject(shape).partial());
}

const instrument = section({ maxMarketSpread: price, multiplier: wholeNumber(1, MAX_MULTIPLIER) });

const bySeries = byName(instrument).superRefine((table, context) => {
  const seen = new Set<string>();
  for (const name of Object.keys(table)) {
    const { data, error } = symbol.safeParse(name);
    const refuse = (message: string): void => context.addIssue({ code: "custom", path: [name], message });
    if (error !== undefined) refuse(error.issues[0].message);
    else if (seen.has(data)) refuse(`series ${data} stands twice: padding does not tell symbols apart`);
    else seen.add(data);
  }
});

export const orderProtectionSchema = section({
  priceAllowance: allowance,
  maxMarketSpread: price,
  minPeriodMs: periodMs,
  maxPeriodMs: periodMs,
  classes: byName(instrument),
  series: bySeries,
  defaults: section(rates),
}) as z.ZodType<OrderProtectionSettings>;

export const participantsSchema = byName(
  section({
    ...rates,
    cancelOnTrigger: z.boolean(),
    maxOrderQuantity: wholeNumber(1, MAX_CONTRACTS),
    maxOrderNotional: money,
    maxDailyQuantity: wholeNumber(1, MAX_CONTRACTS),
    maxDailyNotional: money,
    programs: byName(section(rates)),
  }) as z.ZodType<ParticipantSettings>,
);
