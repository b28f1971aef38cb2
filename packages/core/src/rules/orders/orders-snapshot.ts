import { copyAmount, toCount } from "../../model/amount.ts";
import type { Instant } from "../../model/time/instant.ts";
import { Kind, Word } from "../../records/layout.ts";
import { DailyTotalWord, Measure, RateWord } from "../../records/order-layout.ts";
import type { RecordBatch, Records } from "../../records/records.ts";
import type { Markets } from "./markets.ts";
import type { Participant } from "./participant.ts";
import type { SettingTable } from "./setting-table.ts";

interface OrderState {
  settings: SettingTable;
  markets: Markets;
  participants: readonly Participant[];
}

const DAILY_MEASURES = [Measure.DailyQuantity, Measure.DailyNotional, Measure.RefusedQuantity, Measure.RefusedNotional];

/** Appends the records that rebuild the order protections as of `now`, once the directory is there. */
export function snapshotOrders({ settings, markets, participants }: OrderState, now: Instant, out: RecordBatch): void {
  settings.snapshot(out);
  markets.snapshot(out);
  for (const participant of participants) {
    participant.expire(now.seconds, now.nanos);
    snapshotParticipant(participant, out);
  }
}

function snapshotParticipant(participant: Participant, out: RecordBatch): void {
  const { id, amounts, block } = participant;
  /** `payload` is in the order of `RateWord`. */
  const append = (kind: Kind, { seconds, nanos }: Instant, payload: number[]): void => {
    const at = out.append(kind, id, 0);
    out.records.words[at + Word.Seconds] = seconds;
    out.records.words[at + Word.Nanos] = nanos;
    out.records.words.set(payload, at + RateWord.Reason);
  };
  for (const measure of DAILY_MEASURES.filter((daily) => toCount(amounts, daily) > 0)) {
    const at = out.append(Kind.DailyTotal, id, 0);
    out.records.words[at + DailyTotalWord.Measure] = measure;
    copyAmount(amounts, measure, out.records.doubles, (at + DailyTotalWord.Amount) >> 1);
  }
  for (const { reason, program, window } of participant.rates()) {
    for (const entry of window) append(Kind.RateEntry, entry, [reason, program, entry.amount, entry.tag]);
  }
  if (!participant.isBlocked) return;
  append(Kind.OrderBlock, block, [block.reason, block.program, block.count, block.event, block.limit, block.periodMs]);
  if (block.requested) append(Kind.OrderReenter, { seconds: block.requestSeconds, nanos: block.requestNanos }, []);
}

/** Takes in a record of a kind that only snapshots have. */
export function restoreParticipant(participant: Participant, kind: Kind, records: Records, at: number): void {
  const { words, doubles } = records;
  if (kind === Kind.DailyTotal) {
    copyAmount(doubles, (at + DailyTotalWord.Amount) >> 1, participant.amounts, words[at + DailyTotalWord.Measure]);
    return;
  }
  const [seconds, nanos] = words.subarray(at + Word.Seconds);
  const [reason, program, count, event, limit, periodMs] = words.subarray(at + RateWord.Reason);
  if (kind === Kind.RateEntry) participant.program(program).rate(reason).window.add(seconds, nanos, count, event);
  else Object.assign(participant.block, { reason, program, count, event, limit, periodMs, seconds, nanos });
}
