import type { Directory } from "../../records/directory.ts";
import { Id, Kind, NewDayWord, Word } from "../../records/layout.ts";
import { OrderReason, OrderWord, PhaseWord, SettingKey } from "../../records/order-layout.ts";
import type { Records } from "../../records/records.ts";
import type { TextBuffer } from "../../records/text.ts";
import { Outcome } from "../../records/verdict.ts";
import type { Announcer } from "../merge/announcer.ts";
import { NoticeType } from "../merge/notice.ts";
import { Tally } from "../merge/tally.ts";
import { Markets } from "./markets.ts";
import { OrderCheck } from "./order-check.ts";
import { restoreParticipant } from "./orders-snapshot.ts";
import { Participant, Program, type Rate } from "./participant.ts";
import { EXCHANGE, readSetting, type Setting, SettingTable } from "./setting-table.ts";

/** Sections 15(a) and 28. They run in the merge, where events are in input order whatever the number of shards. */
export class Orders {
  readonly settings: SettingTable = new SettingTable();
  readonly markets: Markets;
  readonly check: OrderCheck;
  /** By id. One is made when it is first needed. */
  readonly participants: Participant[] = [];
  /** The participants whose settings the change in progress has touched; `Id.All` for the defaults and the bounds. */
  private readonly touched = new Set<number>();
  private readonly directory: Directory;
  private readonly announcer: Announcer;
  private readonly tally: Float64Array;
  private readonly text: TextBuffer;

  /** `text` is where the merge collects the text that goes ahead of a record. */
  constructor(directory: Directory, announcer: Announcer, tally: Float64Array, text: TextBuffer) {
    this.markets = new Markets(directory);
    this.check = new OrderCheck(this.markets, announcer.notice.order.figures);
    this.directory = directory;
    this.announcer = announcer;
    this.tally = tally;
    this.text = text;
    announcer.notice.order.id = text;
  }

  decide(kind: Kind, records: Records, at: number): Outcome {
    if (kind === Kind.Order) this.order(records.words, at);
    else if (kind === Kind.Market) this.markets.update(records.words, at);
    else if (kind === Kind.OrderFill) this.fill(records.words, at);
    else return this.control(kind, records, at);
    return Outcome.Accepted;
  }

  participant(id: number): Participant {
    while (this.participants.length <= id) {
      const participant = new Participant(this.participants.length);
      participant.adopt(this.settings, 0, 0);
      this.participants.push(participant);
    }
    return this.participants[id];
  }

  /** Daily totals are forgotten, and Order Price Protection, which is switched off within a day, is on again. */
  startDay(record: Int32Array, at: number): void {
    for (const participant of this.participants) participant.startDay();
    this.markets.forgetExpired(record[at + NewDayWord.PreviousDate], record[at + NewDayWord.Date]);
    this.set({ scope: EXCHANGE, key: SettingKey.PriceProtection, value: undefined });
  }

  private order(record: Int32Array, at: number): void {
    const participant = this.participant(record[at + Word.Owner]);
    const reason = this.check.check(participant, record, at);
    this.tally[Tally.Orders]++;
    if (reason === OrderReason.None) {
      this.announce(NoticeType.OrderAccept, reason, record, at);
      this.count(participant, participant.program(record[at + OrderWord.Program]).orders, 1, record, at);
    } else {
      this.tally[Tally.FirstOrderReason + reason]++;
      this.announce(NoticeType.OrderReject, reason, record, at);
    }
    this.text.clear();
  }

  /** Section 15(a)(3)(C): fills go on under a block. They are not counted, since re-entry empties the windows. */
  private fill(record: Int32Array, at: number): void {
    const participant = this.participant(record[at + Word.Owner]);
    this.tally[Tally.OrderFills]++;
    if (participant.isBlocked) return;
    const { contracts } = participant.program(record[at + OrderWord.Program]);
    this.count(participant, contracts, record[at + OrderWord.Quantity], record, at);
  }

  /** Section 15(a)(3)(A): the order or fill that exceeds a rate stands, and the participant is blocked after it. */
  private count(participant: Participant, rate: Rate, amount: number, record: Int32Array, at: number): void {
    if (rate.periodMs === 0) return;
    rate.window.expire(record[at + Word.Seconds], record[at + Word.Nanos], rate.periodMs);
    rate.window.add(record[at + Word.Seconds], record[at + Word.Nanos], amount, this.tally[Tally.Events] | 0);
    if (rate.window.total > rate.limit) this.block(participant, rate, record, at);
  }

  private block(participant: Participant, rate: Rate, record: Int32Array, at: number): void {
    const { block } = participant;
    const { order } = this.announcer.notice;
    block.seconds = record[at + Word.Seconds];
    block.nanos = record[at + Word.Nanos];
    block.event = this.tally[Tally.Events] | 0;
    block.count = rate.window.total | 0;
    block.limit = rate.limit;
    block.program = order.program = rate.program;
    block.periodMs = order.periodMs = rate.periodMs;
    participant.expire(block.seconds, block.nanos);
    block.reason = this.check.over(rate.reason, block.limit, block.count);
    order.cancelOrders = participant.cancelOnTrigger;
    this.tally[Tally.OrderBlocks]++;
    this.announce(NoticeType.OrderBlock, rate.reason, record, at);
  }

  /** Section 15(a)(3)(C): the participant notifies the exchange manually. Staff see its first request. */
  private request(record: Int32Array, at: number): Outcome {
    const { block, isBlocked } = this.participant(record[at + Word.Owner]);
    if (!isBlocked) return Outcome.NotLocked;
    if (!block.requested) {
      block.requested = true;
      block.requestSeconds = record[at + Word.Seconds];
      block.requestNanos = record[at + Word.Nanos];
    }
    return Outcome.StaffReentryRequired;
  }

  private staffReenter(record: Int32Array, at: number): Outcome {
    const participant = this.participant(record[at + Word.Owner]);
    if (!participant.isBlocked) return Outcome.NotLocked;
    participant.block.reason = OrderReason.None;
    participant.block.requested = false;
    for (const { window } of participant.rates()) window.clear();
    this.announce(NoticeType.OrderUnblock, OrderReason.None, record, at);
    return Outcome.Accepted;
  }

  private announce(type: NoticeType, reason: OrderReason, record: Int32Array, at: number): void {
    const { announcer } = this;
    announcer.causedBy(record, at);
    announcer.notice.order.participant = record[at + Word.Owner];
    announcer.notice.order.reason = reason;
    announcer.send(type, Id.None, Id.All);
  }

  private control(kind: Kind, records: Records, at: number): Outcome {
    const record = records.words;
    switch (kind) {
      case Kind.OrderCancel:
        this.tally[Tally.OrderCancels]++;
        this.text.clear();
        break;
      case Kind.Phase:
        this.markets.setPhase(record[at + Word.Class], record[at + PhaseWord.Phase]);
        break;
      case Kind.OrderReenter:
        return this.request(record, at);
      case Kind.OrderStaffReenter:
        return this.staffReenter(record, at);
      case Kind.OrderSetting:
        this.set(readSetting(records, at));
        break;
      case Kind.OrderSettingsChanged:
        this.adoptSettings(record[at + Word.Seconds], record[at + Word.Nanos]);
        break;
      default:
        restoreParticipant(this.participant(record[at + Word.Owner]), kind, records, at);
    }
    return Outcome.Accepted;
  }

  private set(setting: Setting): void {
    const { scope, key, value } = setting;
    if (scope.seriesLow !== Id.None) scope.seriesHigh = this.directory.lastingHigh(scope.seriesHigh);
    this.settings.set(setting);
    if (key === SettingKey.PriceProtection) this.check.priceProtection = value?.[1] !== 0;
    else if (key === SettingKey.PriceAllowance) this.check.priceAllowance = this.settings.small(scope, key) ?? 0;
    else if (key === SettingKey.MaxMarketSpread || key === SettingKey.Multiplier) this.markets.set(setting);
    else this.touched.add(scope.participant);
    if (key !== SettingKey.Program) return;
    const { programs } = this.participant(scope.participant);
    if (value === undefined) programs.delete(scope.program);
    else if (!programs.has(scope.program)) programs.set(scope.program, new Program(scope.program));
  }

  /** Only when a change is whole, so that no window is cut by a period that is neither its old nor its new one. */
  private adoptSettings(seconds: number, nanos: number): void {
    const { touched } = this;
    const changed = touched.has(Id.All) ? this.participants : [...touched].map((id) => this.participant(id));
    for (const participant of changed) participant.adopt(this.settings, seconds, nanos);
    touched.clear();
  }
}
