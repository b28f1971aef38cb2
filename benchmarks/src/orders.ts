import { Intake } from "@quoteguard/core/intake/intake";
import type { MarketEvent, OrderEvent } from "@quoteguard/core/model/orders";
import type { Settings } from "@quoteguard/core/model/settings";
import { Kind, kindOf, Size, Word } from "@quoteguard/core/records/layout";
import { Merge } from "@quoteguard/core/rules/merge/merge";
import { NoticeType } from "@quoteguard/core/rules/merge/notice";
import { Random } from "@quoteguard/venue/random";
import { DecimalModel } from "../../packages/core/test/orders/decimal-model.ts";
import { alternate } from "./support/alternate.ts";
import { median, medianRatio } from "./support/figures.ts";
import { watchGarbage } from "./support/garbage.ts";

export interface OrderRatios {
  /** Order checks per second, divided by those of the tests' decimal.js model. The target is 10 or more. */
  orderCheckVsDecimal: number;
  /** Heap bytes for each order that is checked. The target is 0. */
  orderCheckBytes: number;
}

const PARTICIPANTS = 50;
const SERIES = 2000;
/** One a millisecond. Each run takes the same orders this much later, so windows are always full and always rolling. */
const ORDERS = 10_000;
const START_MS = Date.UTC(2026, 2, 2);

interface Contender {
  /** Moves the orders on in time. It is not timed. */
  prepare(): void;
  /** Checks every order, and returns how many were accepted. */
  run(): number;
}

/**
 * Every limit is set, and about one order in ten is rejected. Both sides get orders that were read beforehand: records
 * for the merge, which also takes in each id, and objects with `Decimal` prices for the model. Neither encodes its result.
 */
export function compareOrders(rounds = 15): OrderRatios {
  const { settings, markets, orders } = workload();
  const [ours, model] = [mergeOn(settings, markets, orders), modelOn(settings, markets, orders)];
  const accepted = [ours.run(), model.run()];
  if (accepted[0] !== accepted[1]) throw new Error(`the rules accepted ${accepted[0]}, and the model ${accepted[1]}`);

  const times = alternate({ ours, model }, rounds, 5);
  const bytes = Array.from({ length: rounds }, () => {
    ours.prepare();
    return bytesAllocatedBy(ours.run) - bytesAllocatedBy(() => {});
  });
  ours.prepare();
  if (ours.run() !== accepted[0]) throw new Error("a later run was not decided like the first");
  return {
    orderCheckVsDecimal: medianRatio(times.model, times.ours),
    orderCheckBytes: Math.max(median(bytes), 0) / ORDERS,
  };
}

function bytesAllocatedBy(work: () => void): number {
  const garbage = watchGarbage();
  work();
  return garbage().bytes;
}

function workload(): { settings: Settings; markets: MarketEvent[]; orders: OrderEvent[] } {
  const random = new Random(1);
  const names = Array.from({ length: PARTICIPANTS }, (_, n) => `FIRM${n}`);
  const limits = { maxOrderQuantity: 490, maxOrderNotional: 2e6, maxDailyQuantity: 1e12, maxDailyNotional: 1e15 };
  const settings = {
    timeZone: "UTC",
    orderProtection: { priceAllowance: 0.05, defaults: { orderRate: { periodMs: 1000, orders: 1000 } } },
    participants: Object.fromEntries(names.map((name) => [name, limits])),
  };
  const markets = Array.from({ length: SERIES }, (_, n): MarketEvent => {
    const series = `${["SPY", "QQQ", "IWM", "TLT"][n % 4]}260320C${String((n + 1) * 500).padStart(8, "0")}`;
    const cents = random.between(5, 5000);
    return { type: "market", time: START_MS, series, bid: cents / 100, ask: (cents + 10) / 100 };
  });
  const orders = Array.from({ length: ORDERS }, (_, n): OrderEvent => {
    const { series, ask } = random.pick(markets);
    const price = ((Number(ask) * random.between(45, 155)) / 100).toFixed(2);
    const side = random.pick(["buy", "sell"] as const);
    const [participant, quantity] = [random.pick(names), random.between(1, 500)];
    return { type: "order", time: START_MS + n, participant, id: `order-${n}`, series, side, quantity, price };
  });
  return { settings, markets, orders };
}

function mergeOn(settings: Settings, markets: MarketEvent[], orders: OrderEvent[]): Contender {
  let accepted = 0;
  const merge = new Merge({
    notify: ({ type }): void => {
      if (type === NoticeType.OrderAccept) accepted++;
    },
  });
  const intake = new Intake(settings);
  const { batch } = intake.sequencer;
  const run = (): number => {
    accepted = 0;
    for (let at = 0; at < batch.end; at += Size.Words) merge.decide(batch.records, at, 0);
    return accepted;
  };
  for (const market of markets) intake.submit(market);
  run();
  batch.clear();
  for (const order of orders) intake.submit(order);
  const prepare = (): void => {
    const { words } = batch.records;
    for (let at = 0; at < batch.end; at += Size.Words) {
      if (kindOf(words[at + Word.Head]) === Kind.Order) words[at + Word.Seconds] += ORDERS / 1000;
    }
  };
  return { prepare, run };
}

function modelOn(settings: Settings, markets: MarketEvent[], orders: OrderEvent[]): Contender {
  const model = new DecimalModel(settings);
  for (const market of markets) model.submit(market);
  const read = orders.map((order) => model.read(order));
  return {
    prepare(): void {
      for (const order of read) order.ms += ORDERS;
    },
    run: (): number => read.reduce((sum, order) => sum + (model.order(order)[0].type === "order-accept" ? 1 : 0), 0),
  };
}
