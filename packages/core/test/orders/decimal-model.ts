import { Decimal } from "decimal.js";
import type {
  InstrumentLimits,
  OrderEvent,
  OrderInputEvent,
  OrderProtectionSettings,
  ParticipantSettings,
  Rates,
} from "../../src/model/orders.ts";
import type { Settings } from "../../src/model/settings.ts";

const Exact = Decimal.clone({ precision: 60 });
const ZERO = new Exact(0);

/** An order whose fields have been read. Times are Unix milliseconds. */
export type ReadOrder = Omit<OrderEvent, "time" | "price"> & { ms: number; class: string; price?: Decimal };

/** A notification, with its figures as they were worked out. */
export type Finding = Record<string, string | number | boolean | Decimal | undefined>;

interface Window {
  entries: { ms: number; amount: number }[];
  total: number;
}

interface Account {
  settings: ParticipantSettings;
  windows: Record<keyof Rates, Map<string | undefined, Window>>;
  block?: { limit: number; value: number };
  quantity: number;
  notional: Decimal;
  refusedQuantity?: number;
  refusedNotional?: Decimal;
}

/**
 * The order protections in their obvious form: objects, Maps and decimal.js. It shares no code with the rules. Its day is
 * UTC's, and a series' class is its first three letters.
 */
export class DecimalModel {
  private readonly exchange: OrderProtectionSettings & { priceProtection?: boolean };
  private readonly accounts = new Map<string, Account>();
  private readonly markets = new Map<string, { bid?: Decimal; ask?: Decimal }>();
  private readonly phases = new Map<string, string>();
  private readonly decimals = new Map<string | number, Decimal>();
  private day = 0;

  constructor(settings: Settings) {
    const { orderProtection = {}, participants = {} } = structuredClone(settings);
    this.exchange = orderProtection;
    for (const [name, own] of Object.entries(participants)) this.account(name).settings = own;
  }

  read({ time, price, ...order }: OrderEvent): ReadOrder {
    const limit = price === undefined ? undefined : new Exact(price);
    return { ...order, ms: Number(time), class: order.series.slice(0, 3), price: limit };
  }

  submit(event: OrderInputEvent): Finding[] {
    const ms = Number(event.time);
    if (Math.floor(ms / 86_400_000) !== this.day) this.startDay(ms);
    if (event.type === "order") return this.order(this.read(event));
    if (event.type === "order-fill") return this.count(event, "executionRate", event.quantity, ms);
    if (event.type === "market") {
      const [bids, asks] = [
        [event.bid, event.internalBid],
        [event.ask, event.internalAsk],
      ].map((prices) =>
        prices
          .map((price) => new Exact(price ?? 0))
          .filter((price) => !price.isZero())
          .sort((a, b) => a.comparedTo(b)),
      );
      this.markets.set(event.series, { bid: bids.at(-1), ask: asks[0] });
    } else if (event.type === "phase") {
      if (event.class === "*") this.phases.clear();
      this.phases.set(event.class, event.phase);
    } else if (event.type === "staff-reenter" && this.account(event.participant).block !== undefined) {
      Object.assign(this.account(event.participant), { block: undefined, windows: noWindows() });
      return [{ type: "order-unblock", participant: event.participant }];
    } else if (event.type === "order-protection" || event.type === "participant-limits") {
      this.change({ ...event }, ms);
    }
    return [];
  }

  order(order: ReadOrder): Finding[] {
    const { participant, id, quantity, price } = order;
    const account = this.account(participant);
    const notional = price?.times(quantity * (this.limitOf(order, "multiplier") ?? 100)) ?? ZERO;
    const total = account.notional.plus(notional);
    const rejection =
      this.optionalProtections(account, order, notional, total) ??
      (price === undefined ? this.marketSpread(order) : this.orderPrice(order, price));
    if (rejection !== undefined) return [{ type: "order-reject", participant, id, ...rejection }];
    account.quantity += quantity;
    account.notional = total;
    return [{ type: "order-accept", participant, id }, ...this.count(order, "orderRate", 1, order.ms)];
  }

  /** For a generator that aims at a daily limit. */
  totalsOf(participant: string): { quantity: number; notional: Decimal } {
    return this.account(participant);
  }

  private optionalProtections(
    account: Account,
    order: ReadOrder,
    notional: Decimal,
    total: Decimal,
  ): Finding | undefined {
    const { maxOrderQuantity = Infinity, maxDailyQuantity = Infinity } = account.settings;
    const perOrder = this.decimal(account.settings.maxOrderNotional);
    const daily = this.decimal(account.settings.maxDailyNotional);
    const { quantity } = order;
    if (account.block !== undefined) return { reason: "market-wide-block", ...account.block };
    if (!order.price && (perOrder ?? daily))
      return { reason: "market-order-with-notional-limit", limit: perOrder ?? daily };
    if (quantity > maxOrderQuantity) return { reason: "order-quantity", limit: maxOrderQuantity, value: quantity };
    if (perOrder?.lessThan(notional)) return { reason: "order-notional", limit: perOrder, value: notional };
    if (account.quantity + quantity > maxDailyQuantity) account.refusedQuantity ??= account.quantity + quantity;
    if (account.refusedQuantity)
      return { reason: "daily-quantity", limit: maxDailyQuantity, value: account.refusedQuantity };
    if (daily?.lessThan(total)) account.refusedNotional ??= total;
    return account.refusedNotional && { reason: "daily-notional", limit: daily, value: account.refusedNotional };
  }

  private orderPrice(order: ReadOrder, price: Decimal): Finding | undefined {
    const buys = order.side === "buy";
    const reference = this.markets.get(order.series)?.[buys ? "ask" : "bid"];
    if (reference === undefined || this.exchange.priceProtection === false || this.phaseOf(order) !== "open") return;
    if (!["day", "gtc", "ioc"].includes(order.tif ?? "day")) return;
    const share = reference.greaterThan(1) ? reference.times(0.5) : reference;
    const allowance = this.decimal(this.exchange.priceAllowance) ?? ZERO;
    const through = share.greaterThan(allowance) ? share : allowance;
    const furthest = buys ? reference.plus(through) : reference.minus(through);
    if (buys ? price.lessThanOrEqualTo(furthest) : price.greaterThanOrEqualTo(furthest)) return;
    const limit = furthest.toDecimalPlaces(4, buys ? Decimal.ROUND_FLOOR : Decimal.ROUND_CEIL);
    return { reason: "order-price", limit, value: price, referencePrice: reference };
  }

  private marketSpread(order: ReadOrder): Finding | undefined {
    const limit = this.decimal(this.limitOf(order, "maxMarketSpread") ?? this.exchange.maxMarketSpread);
    if (limit === undefined || ["opening", "halted"].includes(this.phaseOf(order))) return;
    const { bid, ask } = this.markets.get(order.series) ?? {};
    const value = ask?.minus(bid ?? 0);
    if (value?.lessThanOrEqualTo(limit)) return;
    return { reason: "market-spread", limit, value, referenceBid: bid, referenceAsk: ask };
  }

  private count(
    who: { participant: string; program?: string },
    name: keyof Rates,
    amount: number,
    ms: number,
  ): Finding[] {
    const { participant, program } = who;
    const account = this.account(participant);
    const { periodMs, limit } = this.rateOf(account, program, name);
    if (account.block !== undefined || periodMs === 0) return [];
    const window = account.windows[name].get(program) ?? { entries: [], total: 0 };
    account.windows[name].set(program, window);
    expire(window, ms - periodMs);
    window.entries.push({ ms, amount });
    window.total += amount;
    if (window.total <= limit) return [];
    account.block = { limit, value: window.total };
    const reason = name === "orderRate" ? "order-rate" : "execution-rate";
    const cancelOrders = account.settings.cancelOnTrigger ?? false;
    return [{ type: "order-block", participant, reason, cancelOrders, program, periodMs, ...account.block }];
  }

  private rateOf(
    { settings }: Account,
    program: string | undefined,
    name: keyof Rates,
  ): { periodMs: number; limit: number } {
    const { defaults, minPeriodMs = 1, maxPeriodMs = Infinity } = this.exchange;
    const rate =
      (program === undefined ? undefined : settings.programs?.[program][name]) ?? settings[name] ?? defaults?.[name];
    if (rate === undefined) return { periodMs: 0, limit: 0 };
    const periodMs = Math.min(Math.max(rate.periodMs, minPeriodMs), maxPeriodMs);
    return { periodMs, limit: "orders" in rate ? rate.orders : rate.contracts };
  }

  private change(
    { type, time: _, participant, program, class: name, series, ...changes }: Record<string, unknown>,
    ms: number,
  ): void {
    this.expireAll(ms);
    const account = type === "participant-limits" ? this.account(String(participant)) : undefined;
    const before = { ...account?.settings };
    for (const [key, value] of Object.entries(changes)) {
      const path = program ? ["programs", program] : name ? ["classes", name] : series ? ["series", series] : [];
      if (account === undefined && key.endsWith("Rate")) path.push("defaults");
      let section: object = account?.settings ?? this.exchange;
      for (const step of path.map(String)) {
        if (!(step in section)) Reflect.set(section, step, {});
        section = Reflect.get(section, step);
      }
      Reflect.set(section, key, value === "none" ? undefined : value);
    }
    this.expireAll(ms);
    if (account === undefined) return;
    const isRaised = (key: "maxDailyQuantity" | "maxDailyNotional"): boolean =>
      new Exact(account.settings[key] ?? Infinity).greaterThan(before[key] ?? Infinity);
    if (isRaised("maxDailyQuantity")) account.refusedQuantity = undefined;
    if (isRaised("maxDailyNotional")) account.refusedNotional = undefined;
  }

  private expireAll(ms: number): void {
    for (const account of this.accounts.values()) {
      for (const name of ["orderRate", "executionRate"] as const) {
        for (const [program, window] of account.windows[name])
          expire(window, ms - this.rateOf(account, program, name).periodMs);
      }
    }
  }

  private startDay(ms: number): void {
    this.day = Math.floor(ms / 86_400_000);
    this.exchange.priceProtection = true;
    for (const account of this.accounts.values()) {
      Object.assign(account, { quantity: 0, notional: ZERO, refusedQuantity: undefined, refusedNotional: undefined });
    }
  }

  private account(participant: string): Account {
    let account = this.accounts.get(participant);
    if (account === undefined) {
      account = { settings: {}, windows: noWindows(), quantity: 0, notional: ZERO };
      this.accounts.set(participant, account);
    }
    return account;
  }

  private limitOf<Name extends keyof InstrumentLimits>(order: ReadOrder, name: Name): InstrumentLimits[Name] {
    return this.exchange.series?.[order.series]?.[name] ?? this.exchange.classes?.[order.class]?.[name];
  }

  private phaseOf(order: ReadOrder): string {
    return this.phases.get(order.class) ?? this.phases.get("*") ?? "open";
  }

  /** A setting is parsed once, and not for every order. */
  private decimal(setting: string | number | undefined): Decimal | undefined {
    if (setting === undefined) return undefined;
    if (!this.decimals.has(setting)) this.decimals.set(setting, new Exact(setting));
    return this.decimals.get(setting);
  }
}

function noWindows(): Account["windows"] {
  return { orderRate: new Map(), executionRate: new Map() };
}

function expire(window: Window, untilMs: number): void {
  while (window.entries.length > 0 && window.entries[0].ms <= untilMs)
    window.total -= window.entries.shift()?.amount ?? 0;
}
