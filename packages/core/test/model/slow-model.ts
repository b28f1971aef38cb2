// Section 15(c)(2) written the slow, obvious way: lists of executions, BigInt time, exact fractions, and every counter
// worked out afresh for each execution. It shares no code with the engine. It forgets what docs/rule.md says is forgotten
// with age, but has no limit on how many fills it keeps.

import { fraction, judge } from "./slow-counters.ts";

const sum = (list, of) => list.reduce((total, item) => total + of(item), 0);
const nanosOf = (ms) => BigInt(ms) * 1_000_000n;

const MINUTE = nanosOf(60_000);
const HISTORY = nanosOf(90_000);
const RATED = ["notional", "modelDelta", "modelVega"];

/** Of items in order of time, those in the period that ends at `end`, as far back as the latest reset. */
function windowOf(items, periodMs, end = items.at(-1).time) {
  const start = items.findLastIndex((item) => item.reset || end - item.time >= nanosOf(periodMs)) + 1;
  return items.slice(start);
}

/** Puts an item after all that are no later, and returns its place. */
function insert(items, item) {
  const place = items.findLastIndex(({ time }) => time <= item.time) + 1;
  items.splice(place, 0, item);
  return place;
}

/** When a badge was out of the market in a class. */
const neverBlocked = () => ({ blocked: false, countsFrom: 0n, heldFrom: 0n, heldUntil: 0n, rejoined: 0n });
const emptyTimeline = () => ({ items: [], touched: 0n, staleFill: 0n });

function formatTime(nanos) {
  const date = new Date(Number(nanos / 1_000_000_000n) * 1000).toISOString().slice(0, 19);
  return `${date}.${String(nanos % 1_000_000_000n).padStart(9, "0")}Z`;
}

const newYorkDate = new Intl.DateTimeFormat("en-CA", { timeZone: "America/New_York" });
const dayOf = (nanos) => newYorkDate.format(Number(nanos / 1_000_000n));

export class SlowModel {
  event = 0;
  now = 0n;
  seen = new Set();
  badges = new Map();
  groups = new Map();
  greeksBySeries = new Map();
  totals = {
    lateExecutions: 0,
    duplicateExecutions: 0,
    unknownQuoteExecutions: 0,
    executionsWithoutPrice: 0,
    executionsWithoutGreeks: 0,
    trips: 0,
    groupTrips: 0,
    staleTrips: 0,
  };
  /** How often the generated days reached the cases that matter. */
  reached = { tie: 0, furtherTie: 0, windowEdge: 0, tripAtLaterFill: 0, delayedLock: 0 };

  constructor(config) {
    this.config = config;
    for (const [name, group] of Object.entries(config.groups ?? {})) {
      this.groups.set(name, { name, ...group, triggers: [], locked: false, timelines: new Map() });
    }
  }

  /** `event.time` is a BigInt of Unix nanoseconds, and so is the `ownTime` of a delayed fill. */
  submit(event) {
    this.event++;
    this.out = [];
    const time = event.time - this.now > 0n ? event.time : this.now;
    if (event.id !== undefined) {
      const key = `${dayOf(time)} ${event.badge} ${event.id} ${event.series.replaceAll(" ", "")} ${event.side}`;
      if (this.seen.has(key)) {
        this.totals.duplicateExecutions++;
        return [];
      }
      this.seen.add(key);
    }
    this.now = time;
    this[event.type](event);
    return this.out;
  }

  say(notification) {
    this.out.push({ event: this.event, time: formatTime(this.now), ...notification });
  }

  badge(name) {
    if (!this.badges.has(name)) {
      const own = this.config.badges?.[name];
      const sets = { thresholds: own?.thresholds, classes: { ...own?.classes } };
      this.badges.set(name, { name, ...sets, books: new Map(), unmet: neverBlocked(), reset: 0n });
    }
    return this.badges.get(name);
  }

  book(badgeName, className) {
    const badge = this.badge(badgeName);
    if (!badge.books.has(className)) {
      badge.books.set(className, { badge, className, sizes: {}, contracts: 0, ...emptyTimeline(), ...badge.unmet });
    }
    return badge.books.get(className);
  }

  books({ badge, class: className }) {
    return className === "*" ? [...this.badge(badge).books.values()] : [this.book(badge, className)];
  }

  thresholdsOf({ badge, className }) {
    return badge.classes[className] ?? badge.thresholds ?? this.config.thresholds;
  }

  group(name) {
    if (!this.groups.has(name)) this.groups.set(name, { name, badges: [name], triggers: [], locked: false });
    return this.groups.get(name);
  }

  groupOf(badge) {
    return [...this.groups.values()].find((group) => group.badges.includes(badge)) ?? this.group(badge);
  }

  classOf(series) {
    const root = series.slice(0, -15).trim();
    const listed = Object.entries(this.config.classes ?? {}).find(([, roots]) => roots.includes(root));
    return listed?.[0] ?? root.replace(/\d+$/, "");
  }

  execution({ badge, series: symbol, side, quantity, available, price, ownTime }) {
    const series = symbol.replaceAll(" ", "");
    const book = this.book(badge, this.classOf(series));
    const group = this.groupOf(badge);
    if (group.locked) {
      this.totals.lateExecutions++;
      return;
    }
    const isDelayed = ownTime !== undefined;
    const time = isDelayed && ownTime < this.now ? ownTime : this.now;
    const [sign, put] = [side === "buy" ? 1 : -1, series.at(-9) === "P"];
    const fill = { time, isDelayed, series, side, sign, put, quantity, available, price };
    this.warnings = new Set();
    const tripTimes = [this.countForBadge(book, fill), this.countForGroup(group, book, fill)].filter(Boolean);
    for (const total of this.warnings) this.totals[total]++;
    if (tripTimes.length > 0) this.trigger(group, tripTimes.sort((a, b) => Number(a - b))[0]);
  }

  /** This and `countForGroup` return the time of the trip, if there is one. */
  countForBadge(book, fill) {
    const { time, series, side, quantity, available } = fill;
    const wasHeld = time >= book.heldFrom && (book.blocked || book.exhausted || time < book.heldUntil);
    if (time < book.countsFrom || wasHeld) {
      this.totals.lateExecutions++;
      return;
    }
    const set = this.thresholdsOf(book);
    const scope = { type: "purge", badge: book.badge.name, class: book.className };
    const known = available ?? book.sizes[series + side] ?? 0;
    const size = Math.max(known, quantity);
    if (this.now - time <= MINUTE) book.sizes[series + side] = size - quantity;
    if (set.contractLimit) {
      book.contracts += quantity;
      if (book.contracts <= set.contractLimit) return;
      Object.assign(book, { exhausted: true, heldFrom: 0n, heldUntil: 0n });
      this.say({ ...scope, reasons: ["contract-limit"], contracts: book.contracts });
      return time;
    }
    if (available === undefined && known < quantity) this.totals.unknownQuoteExecutions++;
    const trip = this.count(book, set, { ...fill, size });
    if (trip === undefined) return;
    this.block(book);
    this.say({ ...scope, reasons: trip.reasons, counters: trip.counters });
    return trip.time;
  }

  countForGroup(group, { className, awaitsGroupReentry, rejoined }, fill) {
    const set = group.classes?.[className] ?? group.thresholds;
    if (set === undefined || awaitsGroupReentry || fill.time < rejoined) return;
    if (!group.timelines.has(className)) group.timelines.set(className, emptyTimeline());
    const trip = this.count(group.timelines.get(className), set, fill);
    if (trip === undefined) return;
    group.timelines.delete(className);
    this.totals.groupTrips++;
    for (const badge of group.badges) {
      this.block(this.book(badge, className));
      this.book(badge, className).awaitsGroupReentry = true;
      const { reasons, counters } = trip;
      this.say({ type: "purge", badge, class: className, group: group.name, reasons, counters });
    }
    return trip.time;
  }

  /** Puts a fill at its time, and tests each window that holds it, in order. A group's timeline has no badge. */
  count(timeline, set, arrived) {
    if (arrived.isDelayed && this.now - timeline.staleFill > HISTORY) {
      timeline.items = timeline.items.filter(({ time }) => this.now - time <= HISTORY);
    }
    this.touch(timeline);
    if (this.now - arrived.time > MINUTE) timeline.staleFill = this.now;
    const { items } = timeline;
    const fill = { ...arrived, ...this.ratesOf(arrived, set) };
    const place = insert(items, fill);
    if (items.some(({ time }) => fill.time - time === nanosOf(set.periodMs))) this.reached.windowEdge++;
    if (timeline.badge !== undefined) {
      const earlier = windowOf(items.slice(0, place + 1), set.periodMs).slice(0, -1);
      const before = sum(earlier, (e) => (e.series === fill.series && e.side === fill.side ? e.quantity : 0));
      fill.share = fraction(BigInt(fill.sign * fill.quantity), BigInt(fill.size + before));
    }
    for (let last = place; last < items.length; last++) {
      const window = windowOf(items.slice(0, last + 1), set.periodMs);
      if (!window.includes(fill)) return;
      const { reasons, counters, ties } = judge(window, set, timeline.badge === undefined);
      if (ties.includes("percentage")) this.reached.tie++;
      if (ties.some((name) => RATED.includes(name))) this.reached.furtherTie++;
      if (reasons.length === 0) continue;
      const { time } = items[last];
      if (last > place) this.reached.tripAtLaterFill++;
      if (this.now - time <= MINUTE) return { time, reasons, counters };
      this.warnings.add("staleTrips");
      items.splice(last + 1, 0, { time, reset: true });
    }
  }

  ratesOf({ series, put, price }, set) {
    const greeks = this.greeksBySeries.get(series);
    if (set.notional && price === undefined) this.warnings.add("executionsWithoutPrice");
    if ((set.modelDelta || set.modelVega) && greeks === undefined) this.warnings.add("executionsWithoutGreeks");
    const rates = { notional: price ?? 0, modelDelta: greeks?.delta ?? (put ? -1 : 1), modelVega: greeks?.vega ?? 1 };
    return Object.fromEntries(RATED.map((name) => [name, name in set ? rates[name] : 0]));
  }

  isQuiet(timeline) {
    return this.now - timeline.touched > HISTORY;
  }

  /** A quiet class knows only the latest of its badge's requests for every class. */
  touch(timeline) {
    if (this.isQuiet(timeline)) {
      const time = timeline.badge?.reset ?? 0n;
      Object.assign(timeline, emptyTimeline(), { items: this.now - time > HISTORY ? [] : [{ time, reset: true }] });
    }
    timeline.touched = this.now;
  }

  block(book) {
    Object.assign(book, emptyTimeline(), { blocked: true, heldFrom: 0n, heldUntil: 0n });
  }

  hold(book) {
    if (!book.blocked && !book.exhausted) Object.assign(book, { blocked: true, heldFrom: this.now });
  }

  lift(book) {
    if (book.blocked || book.exhausted) book[book.heldFrom > 0n ? "heldUntil" : "countsFrom"] = this.now;
    if (book.awaitsGroupReentry) book.rejoined = this.now;
    book.blocked = book.exhausted = book.awaitsGroupReentry = false;
  }

  trigger(group, time) {
    this.totals.trips++;
    if (!group.multiTrigger) return;
    const { periodMs, triggers: allowed } = group.multiTrigger;
    const place = insert(group.triggers, { time });
    const first = time === this.now ? place : group.triggers.findIndex((trigger) => trigger.time === time);
    for (let last = first; last < group.triggers.length; last++) {
      const end = group.triggers[last].time;
      const { length } = windowOf(group.triggers.slice(0, last + 1), periodMs);
      if (length <= allowed || end - time >= nanosOf(periodMs) || this.now - end > MINUTE) continue;
      if (this.now - time >= nanosOf(periodMs)) this.reached.delayedLock++;
      this.lock(group, "multi-trigger", { triggers: length });
      return;
    }
  }

  greeks({ series, delta, vega }) {
    this.greeksBySeries.set(series.replaceAll(" ", ""), { delta, vega });
  }

  lock(group, reason, details) {
    group.locked = true;
    for (const badge of group.badges) {
      this.say({ type: "purge", badge, class: "*", group: group.name, reasons: [reason], ...details });
    }
    this.tellClearingFirm(group, reason);
  }

  tellClearingFirm({ clearingFirm, name }, notice) {
    if (clearingFirm) this.say({ type: "clearing", clearingFirm, group: name, notice });
  }

  refuses(badge, className, book) {
    const reject = { type: "reject", badge, class: className };
    if (this.groupOf(badge).locked) this.say({ ...reject, reason: "staff-reentry-required" });
    else if (book?.exhausted) this.say({ ...reject, reason: "reentry-required", needs: "decrement" });
    return this.out.length > 0;
  }

  quote({ badge, series: symbol, bidSize, askSize, reenter }) {
    const series = symbol.replaceAll(" ", "");
    const book = this.book(badge, this.classOf(series));
    if (this.refuses(badge, book.className, book)) return;
    if (book.blocked && !reenter) {
      this.say({ type: "reject", badge, class: book.className, reason: "reentry-required" });
      return;
    }
    if (book.blocked) this.say({ type: "reentry", badge, class: book.className });
    this.lift(book);
    book.sizes[`${series}buy`] = bidSize;
    book.sizes[`${series}sell`] = askSize;
  }

  /** The books that an event names and, for `*`, what stands for the classes that the badge has not met. */
  scopes(event) {
    return [...this.books(event), ...(event.class === "*" ? [this.badge(event.badge).unmet] : [])];
  }

  purge(event) {
    if (event.hold) for (const book of this.scopes(event)) this.hold(book);
    for (const book of this.books(event)) {
      if (event.class !== "*") this.touch(book);
      if (!this.isQuiet(book)) book.items.push({ time: this.now, reset: true });
    }
    if (event.class === "*") this.badge(event.badge).reset = this.now;
    this.say({ type: "purge", badge: event.badge, class: event.class, reasons: ["request"] });
  }

  "feed-lost"({ badge }) {
    for (const book of this.scopes({ badge, class: "*" })) this.hold(book);
    this.say({ type: "purge", badge, class: "*", reasons: ["feed-lost"] });
  }

  reenter(event) {
    if (this.refuses(event.badge, event.class, event.class === "*" ? undefined : this.books(event)[0])) return;
    for (const book of this.scopes(event)) if (!book.exhausted) this.lift(book);
    this.say({ type: "reentry", badge: event.badge, class: event.class });
  }

  decrement({ badge, class: className, quantity }) {
    const book = this.book(badge, className);
    if (this.refuses(badge, className)) return;
    if (!this.thresholdsOf(book).contractLimit) {
      this.say({ type: "reject", badge, class: className, reason: "no-thresholds" });
      return;
    }
    book.contracts = quantity === 0 ? 0 : Math.max(0, book.contracts - quantity);
    if (quantity > 0) return;
    if (book.blocked || book.exhausted) this.say({ type: "reentry", badge, class: className });
    this.lift(book);
  }

  thresholds({ type: _type, time: _time, badge, class: className, ...set }) {
    const books = this.books({ badge, class: className });
    const oldPeriods = books.map((book) => this.thresholdsOf(book).periodMs ?? 0);
    if (className === "*") this.badge(badge).thresholds = set;
    else this.badge(badge).classes[className] = set;
    books.forEach((book, index) => {
      const applying = this.thresholdsOf(book);
      const unexpired = windowOf(book.items, oldPeriods[index], this.now);
      if (applying.contractLimit) {
        book.contracts += sum(unexpired, (e) => e.quantity);
        Object.assign(book, emptyTimeline());
        return;
      }
      Object.assign(book, { blocked: book.blocked || book.exhausted, exhausted: false, contracts: 0 });
      if (applying.periodMs > oldPeriods[index]) book.items = unexpired;
      for (const fill of book.items) for (const name of RATED) if (!(name in applying)) fill[name] = 0;
    });
  }

  "multi-trigger"({ group: name, periodMs, triggers }) {
    const group = this.group(name);
    const oldPeriodMs = group.multiTrigger?.periodMs ?? 0;
    if (periodMs > oldPeriodMs) group.triggers = windowOf(group.triggers, oldPeriodMs, this.now);
    group.multiTrigger = { periodMs, triggers };
  }

  kill({ group }) {
    this.lock(this.group(group), "kill-switch");
  }

  "staff-reenter"({ group: name }) {
    const group = this.group(name);
    if (!group.locked) {
      this.say({ type: "reject", group: name, reason: "not-locked" });
      return;
    }
    group.locked = false;
    group.triggers = [];
    group.timelines?.clear();
    for (const badge of group.badges) {
      this.badge(badge).books.clear();
      this.badge(badge).unmet = { ...neverBlocked(), countsFrom: this.now, rejoined: this.now };
      this.say({ type: "reentry", badge, class: "*" });
    }
    this.tellClearingFirm(group, "reentry");
  }
}
