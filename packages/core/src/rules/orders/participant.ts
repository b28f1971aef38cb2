import { Amount, exceeds, isPresent, setAbsent, setSmall } from "../../model/amount.ts";
import { Id } from "../../records/layout.ts";
import { Measure, OrderReason, SettingKey } from "../../records/order-layout.ts";
import { RollingCount } from "../../tables/rolling-count.ts";
import { EXCHANGE, type Scope, type SettingTable } from "./setting-table.ts";

/** One of a counting program's two counts, with the rate that applies to it. */
export class Rate {
  readonly window: RollingCount = new RollingCount();
  readonly reason: OrderReason;
  readonly program: number;
  /** 0 where no rate applies. Then nothing is counted. */
  periodMs = 0;
  limit = 0;

  constructor(reason: OrderReason, program: number) {
    this.reason = reason;
    this.program = program;
  }
}

/** Section 15(a)(3): a counting program. */
export class Program {
  readonly orders: Rate;
  readonly contracts: Rate;

  constructor(id: number) {
    this.orders = new Rate(OrderReason.OrderRate, id);
    this.contracts = new Rate(OrderReason.ExecutionRate, id);
  }

  rate(reason: OrderReason): Rate {
    return reason === OrderReason.OrderRate ? this.orders : this.contracts;
  }
}

/** Why and when Market Wide Risk Protection was triggered. Seconds are held as in a record. */
export class Block {
  /** `OrderReason.None` while there is no block. */
  reason: OrderReason = OrderReason.None;
  program: number = Id.None;
  count = 0;
  limit = 0;
  periodMs = 0;
  /** The low 32 bits of the number of the event that set it. */
  event = 0;
  seconds = 0;
  nanos = 0;
  /** The participant's first request for re-entry. */
  requested = false;
  requestSeconds = 0;
  requestNanos = 0;
}

const LIMITS: readonly [Measure, SettingKey][] = [
  [Measure.MaxOrderQuantity, SettingKey.MaxOrderQuantity],
  [Measure.MaxOrderNotional, SettingKey.MaxOrderNotional],
  [Measure.MaxDailyQuantity, SettingKey.MaxDailyQuantity],
  [Measure.MaxDailyNotional, SettingKey.MaxDailyNotional],
];

/** A participant's counts, and the settings that apply to it in the form that the checks read. */
export class Participant {
  readonly id: number;
  /** By `Measure`. */
  readonly amounts: Float64Array = new Float64Array(Measure.Length);
  readonly block: Block = new Block();
  cancelOnTrigger = false;
  /** Counts whatever names no program. */
  readonly own: Program = new Program(Id.None);
  readonly programs = new Map<number, Program>();

  constructor(id: number) {
    this.id = id;
    this.startDay();
  }

  get isBlocked(): boolean {
    return this.block.reason !== OrderReason.None;
  }

  program(id: number): Program {
    return id === Id.None ? this.own : (this.programs.get(id) as Program);
  }

  /** Its own two, then each program's in order of id. Not for the hot path. */
  rates(): Rate[] {
    const ids = [Id.None, ...this.programs.keys()].sort((a, b) => a - b);
    return ids.flatMap((id) => [this.program(id).orders, this.program(id).contracts]);
  }

  /** Under a block the windows stand still, as the record of what caused it. */
  expire(seconds: number, nanos: number): void {
    if (!this.isBlocked) for (const rate of this.rates()) rate.window.expire(seconds, nanos, rate.periodMs);
  }

  startDay(): void {
    setSmall(this.amounts, Measure.DailyQuantity, 0);
    setSmall(this.amounts, Measure.DailyNotional, 0);
    setAbsent(this.amounts, Measure.RefusedQuantity);
    setAbsent(this.amounts, Measure.RefusedNotional);
  }

  /** Takes on the settings as they now stand. What has expired under an old period is dropped, and the rest is kept. */
  adopt(settings: SettingTable, seconds: number, nanos: number): void {
    const scope = { ...EXCHANGE, participant: this.id };
    this.cancelOnTrigger = settings.small(scope, SettingKey.CancelOnTrigger) === 1;
    this.adoptLimits(settings, scope);
    this.expire(seconds, nanos);
    const [minMs, maxMs] = settings.periodBounds();
    for (const rate of this.rates()) {
      const key = rate.reason === OrderReason.OrderRate ? SettingKey.OrderRate : SettingKey.ExecutionRate;
      const value =
        settings.get({ ...scope, program: rate.program }, key) ??
        settings.get(scope, key) ??
        settings.get(EXCHANGE, key);
      // The bounds may have been narrowed since the period was set.
      rate.periodMs = value === undefined ? 0 : Math.min(Math.max(value[0], minMs), maxMs) | 0;
      rate.limit = value === undefined ? 0 : value[1] | 0;
    }
  }

  /** A daily limit that has been exceeded goes on rejecting until it is raised or removed. */
  private adoptLimits(settings: SettingTable, scope: Scope): void {
    const { amounts } = this;
    const before = amounts.slice();
    for (const [measure, key] of LIMITS) amounts.set(settings.get(scope, key) ?? [Amount.Absent, 0], measure);
    const isRaised = (limit: Measure): boolean => !isPresent(amounts, limit) || exceeds(amounts, limit, before, limit);
    if (isRaised(Measure.MaxDailyQuantity)) setAbsent(amounts, Measure.RefusedQuantity);
    if (isRaised(Measure.MaxDailyNotional)) setAbsent(amounts, Measure.RefusedNotional);
  }
}
