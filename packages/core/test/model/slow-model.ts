// Section 15(c)(2) written the slow, obvious way: lists of executions, BigInt time, exact fractions, and every counter
// worked out afresh for each execution. It shares no code with the engine.

const gcd = (a, b) => (b === 0n ? (a < 0n ? -a : a) : gcd(b, a % b));
const fraction = (n, d) => [n / gcd(n, d), d / gcd(n, d)];
const plus = ([a, b], [c, d]) => fraction(a * d + c * b, b * d);
const abs = ([n, d]) => [n < 0n ? -n : n, d];
const sum = (list, of) => list.reduce((total, item) => total + of(item), 0);
const nanosOf = (ms) => BigInt(ms) * 1_000_000n;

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
  totals = { lateExecutions: 0, duplicateExecutions: 0, unknownQuoteExecutions: 0 };
  /** How often the generated days reached the cases that matter. */
  reached = { tie: 0, windowEdge: 0 };

  constructor(config) {
    this.config = config;
    for (const [name, group] of Object.entries(config.groups ?? {})) {
      this.groups.set(name, { name, ...group, triggers: [], locked: false });
    }
  }

  /** `event.time` is a BigInt of Unix nanoseconds. */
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
      this.badges.set(name, { name, thresholds: own?.thresholds, classes: { ...own?.classes }, books: new Map() });
    }
    return this.badges.get(name);
  }

  book(badgeName, className) {
    const badge = this.badge(badgeName);
    if (!badge.books.has(className)) {
      badge.books.set(className, { badge, className, window: [], sizes: {}, contracts: 0, blocked: badge.held });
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

  unexpired(items, periodMs) {
    if (items.some((item) => this.now - item.time === nanosOf(periodMs))) this.reached.windowEdge++;
    return items.filter((item) => this.now - item.time < nanosOf(periodMs));
  }

  execution({ badge, series: symbol, side, quantity, available }) {
    const series = symbol.replaceAll(" ", "");
    const book = this.book(badge, this.classOf(series));
    if (this.groupOf(badge).locked || book.blocked || book.exhausted) {
      this.totals.lateExecutions++;
      return;
    }
    const thresholds = this.thresholdsOf(book);
    const known = available ?? book.sizes[series + side] ?? 0;
    const size = Math.max(known, quantity);
    book.sizes[series + side] = size - quantity;
    if (thresholds.contractLimit) {
      book.contracts += quantity;
      if (book.contracts <= thresholds.contractLimit) return;
      book.exhausted = true;
      this.trip(book, { reasons: ["contract-limit"], contracts: book.contracts });
      return;
    }
    if (available === undefined && known < quantity) this.totals.unknownQuoteExecutions++;
    book.window = this.unexpired(book.window, thresholds.periodMs);
    const before = sum(book.window, (e) => (e.series === series && e.side === side ? e.quantity : 0));
    const sign = side === "buy" ? 1 : -1;
    const put = series.at(-9) === "P";
    const share = fraction(BigInt(sign * quantity), BigInt(size + before));
    book.window.push({ time: this.now, series, side, sign, put, quantity, share });
    this.test(book, thresholds);
  }

  test(book, thresholds) {
    const net = (put) => book.window.filter((e) => e.put === put).reduce((total, e) => plus(total, e.share), [0n, 1n]);
    const [n, d] = plus(abs(net(false)), abs(net(true)));
    const counters = {
      percentage: Number((n * 20_000n + d) / (2n * d)) / 100,
      volume: sum(book.window, (e) => e.quantity),
      delta: Math.abs(sum(book.window, (e) => e.sign * (e.put ? -1 : 1) * e.quantity)),
      vega: Math.abs(sum(book.window, (e) => e.sign * e.quantity)),
    };
    const excess = thresholds.percentage && n * 10_000n - BigInt(Math.round(thresholds.percentage * 100)) * d;
    if (excess === 0n) this.reached.tie++;
    const reasons = Object.keys(counters).filter((name) =>
      name === "percentage" ? excess > 0n : counters[name] > thresholds[name],
    );
    if (reasons.length === 0) return;
    book.window = [];
    book.blocked = true;
    this.trip(book, { reasons, counters });
  }

  trip(book, details) {
    this.say({ type: "purge", badge: book.badge.name, class: book.className, ...details });
    const group = this.groupOf(book.badge.name);
    if (!group.multiTrigger) return;
    group.triggers = [...this.unexpired(group.triggers, group.multiTrigger.periodMs), { time: this.now }];
    if (group.triggers.length > group.multiTrigger.triggers) {
      this.lock(group, "multi-trigger", { triggers: group.triggers.length });
    }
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
    book.blocked = false;
    book.sizes[`${series}buy`] = bidSize;
    book.sizes[`${series}sell`] = askSize;
  }

  purge(event) {
    if (event.hold && event.class === "*") this.badge(event.badge).held = true;
    for (const book of this.books(event)) {
      book.window = [];
      book.blocked ||= event.hold;
    }
    this.say({ type: "purge", badge: event.badge, class: event.class, reasons: ["request"] });
  }

  reenter(event) {
    if (this.refuses(event.badge, event.class, event.class === "*" ? undefined : this.books(event)[0])) return;
    if (event.class === "*") this.badge(event.badge).held = false;
    for (const book of this.books(event)) book.blocked = false;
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
    book.blocked = book.exhausted = false;
  }

  thresholds({ type: _type, time: _time, badge, class: className, ...set }) {
    const books = this.books({ badge, class: className });
    for (const book of books) book.window = this.unexpired(book.window, this.thresholdsOf(book).periodMs ?? 0);
    if (className === "*") this.badge(badge).thresholds = set;
    else this.badge(badge).classes[className] = set;
    for (const book of books) {
      if (this.thresholdsOf(book).contractLimit) {
        book.contracts += sum(book.window, (e) => e.quantity);
        book.window = [];
      } else {
        book.blocked ||= book.exhausted;
        book.exhausted = false;
        book.contracts = 0;
      }
    }
  }

  "multi-trigger"({ group: name, periodMs, triggers }) {
    const group = this.group(name);
    group.triggers = this.unexpired(group.triggers, group.multiTrigger?.periodMs ?? 0);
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
    for (const badge of group.badges) {
      this.badge(badge).books.clear();
      this.badge(badge).held = false;
      this.say({ type: "reentry", badge, class: "*" });
    }
    this.tellClearingFirm(group, "reentry");
  }
}
