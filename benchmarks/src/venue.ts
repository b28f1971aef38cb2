import type { OptionOrderEvent } from "@quoteguard/venue/events";
import { Random } from "@quoteguard/venue/random";
import { Venue } from "@quoteguard/venue/venue";
import { type LimitOrderOptions, OrderBook, Side } from "nodejs-order-book";
import { alternate } from "./support/alternate.ts";
import { medianRatio } from "./support/figures.ts";

export interface VenueRatios {
  /** The venue's orders per second, divided by those of nodejs-order-book. The target is 1 or more. */
  venueVsOrderBook: number;
  /** The venue's time per order on ten times the price levels, divided by its time on the first book. At most 2. */
  venueCostAtTenfoldLevels: number;
}

const LEVELS_A_SIDE = 100;
const ORDERS_A_LEVEL = 4;
const TIMED_ORDERS = 10_000;
/** Half the orders fall this near the middle, on either side of it, and most of those trade. */
const TOUCH_CENTS = 5;
const MIDDLE_CENTS = 10_000;

interface PlainOrder {
  id: string;
  side: "buy" | "sell";
  quantity: number;
  price: number;
}

/** A book to start from, and the orders that are timed. */
interface Workload {
  book: PlainOrder[];
  flow: PlainOrder[];
}

interface Contender {
  /** Builds the book anew. It is not timed. */
  prepare(): void;
  run(): void;
  /** Contracts traded since `prepare`. */
  traded(): number;
}

/**
 * Both sides take the same plain limit orders through their public entry, as objects parsed beforehand. The venue also
 * parses each order's time, passes it through order protection (with no limits set), and allocates pro rata, which
 * makes more trades.
 */
export function compareVenue(rounds = 15): VenueRatios {
  const shallow = workloadOf(LEVELS_A_SIDE);
  const contenders = { venue: venueOn(shallow), peer: peerOn(shallow), deep: venueOn(workloadOf(10 * LEVELS_A_SIDE)) };
  const { venue, peer, deep } = alternate(contenders, rounds, 3, processorMs);
  const [ours, theirs] = [contenders.venue.traded(), contenders.peer.traded()];
  if (ours !== theirs || ours === 0) throw new Error(`the venue traded ${ours} contracts, and the peer ${theirs}`);
  return { venueVsOrderBook: medianRatio(peer, venue), venueCostAtTenfoldLevels: medianRatio(deep, venue) };
}

function workloadOf(levels: number): Workload {
  const random = new Random(1);
  let orders = 0;
  const order = (side: PlainOrder["side"], centsBehind: number): PlainOrder => ({
    id: `o${++orders}`,
    side,
    quantity: random.between(1, 100),
    price: (MIDDLE_CENTS + (side === "buy" ? -centsBehind : centsBehind)) / 100,
  });
  const book = Array.from({ length: 2 * levels * ORDERS_A_LEVEL }, (_, n) =>
    order(n % 2 === 0 ? "buy" : "sell", 1 + ((n >> 1) % levels)),
  );
  const flow = Array.from({ length: TIMED_ORDERS }, () =>
    order(
      random.pick(["buy", "sell"]),
      random.chance(0.5) ? random.between(-TOUCH_CENTS, TOUCH_CENTS) : random.between(1, levels),
    ),
  );
  return { book, flow };
}

function venueOn({ book, flow }: Workload): Contender {
  let ms = Date.UTC(2026, 2, 2, 15);
  const toEvent = ({ id, side, quantity, price }: PlainOrder): OptionOrderEvent => {
    const time = new Date(++ms).toISOString();
    return { type: "order", time, participant: "FIRM", id, series: "XYZ260320C00100000", side, quantity, price };
  };
  const [resting, timed] = asIfReceived([book.map(toEvent), flow.map(toEvent)]);
  let venue = new Venue({});
  return {
    prepare(): void {
      venue = new Venue({});
      for (const event of resting) venue.submit(event);
    },
    run(): void {
      for (const event of timed) venue.submit(event);
    },
    traded: (): number => venue.summary().contracts,
  };
}

function peerOn({ book, flow }: Workload): Contender {
  const toOptions = ({ id, side, quantity, price }: PlainOrder): LimitOrderOptions => {
    return { id, side: side === "buy" ? Side.BUY : Side.SELL, size: quantity, price };
  };
  const [resting, timed] = asIfReceived([book.map(toOptions), flow.map(toOptions)]);
  const entered = [...book, ...flow].reduce((total, { quantity }) => total + quantity, 0);
  let peer = new OrderBook();
  return {
    prepare(): void {
      peer = new OrderBook();
      for (const options of resting) peer.limit(options);
    },
    run(): void {
      for (const options of timed) peer.limit(options);
    },
    traded: (): number =>
      peer
        .depth()
        .flat()
        .reduce((left, [, size]) => left - size, entered) / 2,
  };
}

/** The process's own time, its collector's threads included, so that other work on the machine favours neither side. */
function processorMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Through JSON, so that each side has flat strings of its own, as it would from a file or a socket. */
function asIfReceived<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value));
}
