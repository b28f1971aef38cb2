import { formatMoney, isPresent, toCount } from "../../model/amount.ts";
import type { OrderBlockReason } from "../../model/orders.ts";
import { formatInstant, type Instant } from "../../model/time/instant.ts";
import { type Directory, Space } from "../../records/directory.ts";
import { Id } from "../../records/layout.ts";
import { Measure } from "../../records/order-layout.ts";
import type { Merge } from "../merge/merge.ts";
import { blockReasonName } from "./order-notice.ts";
import type { Participant, Program, Rate } from "./participant.ts";

export interface RateStatus {
  periodMs: number;
  limit: number;
  /** In the window now. Under a block, as it stood when the block was set. */
  count: number;
}

export interface ProgramStatus {
  /** `null` where no rate applies. */
  orderRate: RateStatus | null;
  executionRate: RateStatus | null;
}

/** Contracts as numbers, or dollars as text. */
export interface DailyStatus<Figure> {
  total: Figure;
  limit: Figure | null;
  /** Every order is rejected until the limit is raised or the day ends. */
  exceeded: boolean;
}

export interface BlockStatus {
  time: string;
  reason: OrderBlockReason;
  program: string | null;
  periodMs: number;
  limit: number;
  value: number;
  /** When the participant first asked for re-entry. */
  requested: string | null;
}

export interface ParticipantStatus extends ProgramStatus {
  participant: string;
  block: BlockStatus | null;
  cancelOnTrigger: boolean;
  programs: (ProgramStatus & { program: string })[];
  maxOrderQuantity: number | null;
  maxOrderNotional: string | null;
  dailyQuantity: DailyStatus<number>;
  dailyNotional: DailyStatus<string>;
}

/** Every participant that is configured or has been seen, as of `now`, in order of id. No count changes. */
export function viewParticipants({ orders, directory }: Merge, now: Instant): ParticipantStatus[] {
  return directory.names(Space.Participant).map((_, id) => viewParticipant(orders.participant(id), directory, now));
}

function viewParticipant(participant: Participant, directory: Directory, now: Instant): ParticipantStatus {
  const { amounts, isBlocked } = participant;
  type Read<Figure> = (amounts: Float64Array, at: number) => Figure;
  const limit = <Figure>(read: Read<Figure>, at: Measure): Figure | null =>
    isPresent(amounts, at) ? read(amounts, at) : null;
  const rate = ({ periodMs, limit, window }: Rate): RateStatus | null =>
    periodMs === 0 ? null : { periodMs, limit, count: isBlocked ? window.total : window.totalAt(now, periodMs) };
  const rates = ({ orders, contracts }: Program): ProgramStatus => ({
    orderRate: rate(orders),
    executionRate: rate(contracts),
  });
  return {
    participant: directory.names(Space.Participant)[participant.id],
    block: isBlocked ? viewBlock(participant, directory) : null,
    cancelOnTrigger: participant.cancelOnTrigger,
    ...rates(participant.own),
    programs: [...participant.programs]
      .sort(([a], [b]) => a - b)
      .map(([id, program]) => ({ program: directory.names(Space.Program)[id], ...rates(program) })),
    maxOrderQuantity: limit(toCount, Measure.MaxOrderQuantity),
    maxOrderNotional: limit(formatMoney, Measure.MaxOrderNotional),
    dailyQuantity: {
      total: toCount(amounts, Measure.DailyQuantity),
      limit: limit(toCount, Measure.MaxDailyQuantity),
      exceeded: isPresent(amounts, Measure.RefusedQuantity),
    },
    dailyNotional: {
      total: formatMoney(amounts, Measure.DailyNotional),
      limit: limit(formatMoney, Measure.MaxDailyNotional),
      exceeded: isPresent(amounts, Measure.RefusedNotional),
    },
  };
}

function viewBlock({ block }: Participant, directory: Directory): BlockStatus {
  const time = (seconds: number, nanos: number): string => formatInstant({ seconds: seconds >>> 0, nanos });
  return {
    time: time(block.seconds, block.nanos),
    reason: blockReasonName(block.reason),
    program: block.program === Id.None ? null : directory.names(Space.Program)[block.program],
    periodMs: block.periodMs,
    limit: block.limit,
    value: block.count,
    requested: block.requested ? time(block.requestSeconds, block.requestNanos) : null,
  };
}
