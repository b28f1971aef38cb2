import type { StoredEvent } from "@quoteguard/core/model/explanation";
import { GREEK_SCALE } from "@quoteguard/core/model/limits";
import { formatPrice } from "@quoteguard/core/model/price";
import { formatInstant } from "@quoteguard/core/model/time/instant";
import { type Directory, Space } from "@quoteguard/core/records/directory";
import {
  DecrementWord,
  ExecutionWord,
  Flag,
  GreeksWord,
  Id,
  isOrderKind,
  Kind,
  kindOf,
  loginOf,
  MultiTriggerWord,
  PurgeWord,
  QuoteWord,
  ResetScope,
  ResetWord,
  RootMoveWord,
  SeriesWord,
  Word,
} from "@quoteguard/core/records/layout";
import { takesNote } from "@quoteguard/core/records/note";
import type { Records } from "@quoteguard/core/records/records";
import { timeOf } from "@quoteguard/core/records/records";
import { seriesName } from "@quoteguard/core/records/series-key";
import type { ThresholdsReader } from "@quoteguard/core/records/thresholds-record";
import { REASON_NAMES, Reason } from "@quoteguard/core/records/verdict";
import type { Setting } from "@quoteguard/core/rules/orders/setting-table";
import { describeShared } from "./describe-cluster.ts";
import { describeChange, describeOrderRecord } from "./describe-orders.ts";

/** A record, with what is needed to put it into words. */
export interface RecordInContext {
  records: Records;
  at: number;
  event: number;
  /** The text that came ahead of it: an id, or the settings. */
  text: string;
  /** The settings of the order protections that came ahead of it. */
  change: readonly Setting[];
  /** Has seen the further settings that came ahead of it. */
  sets: ThresholdsReader;
  directory: Directory;
}

type Fields = { type: string } & Record<string, unknown>;

export function optionalPrice(price: number): string | undefined {
  return price === Id.None ? undefined : formatPrice(price);
}

/** Fields without a value are left out. A kind that this release does not know has only its number. */
export function toStoredEvent(record: RecordInContext): StoredEvent {
  const { records, at, event, directory } = record;
  const own = fieldsOf(record);
  const fields = {
    event,
    time: formatInstant(timeOf(records.words, at)),
    ...own,
    note: takesNote(records.words[at + Word.Head]) ? record.text || undefined : undefined,
    sentBy: own.sentBy ?? directory.names(Space.Login)[loginOf(records.words[at + Word.Origin])],
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as StoredEvent;
}

function fieldsOf(record: RecordInContext): Fields {
  const { records, at, directory } = record;
  const word = (index: number): number => records.words[at + index];
  const flag = (bit: Flag): true | undefined => (word(Word.Head) & bit ? true : undefined);
  const owner = word(Word.Owner);
  const scope = (): { badge: string; class: string } => ({
    badge: directory.names(Space.Badge)[owner],
    class: directory.className(word(Word.Class)),
  });
  const series = (): string => seriesName(directory, word(SeriesWord.High), word(SeriesWord.Low));
  const kind = kindOf(word(Word.Head));
  if (flag(Flag.Shared) || kind === Kind.ClusterRefusal)
    return describeShared(records.words.subarray(at), record.text, directory);
  switch (kind) {
    case Kind.Execution:
    case Kind.Duplicate:
      return {
        type: "execution",
        ...scope(),
        series: series(),
        side: flag(Flag.Sell) ? "sell" : "buy",
        quantity: word(ExecutionWord.Quantity),
        available: word(ExecutionWord.Available) === Id.None ? undefined : word(ExecutionWord.Available),
        price: optionalPrice(word(ExecutionWord.Price)),
        id: record.text || undefined,
        resend: flag(Flag.Resend),
        delayed: flag(Flag.Delayed),
        ownTime: flag(Flag.OwnTime) && ownTimeOf(records.words, at),
      };
    case Kind.Quote:
      return {
        type: "quote",
        ...scope(),
        series: series(),
        bidSize: word(QuoteWord.BidSize),
        askSize: word(QuoteWord.AskSize),
        bidPrice: optionalPrice(word(QuoteWord.BidPrice)),
        askPrice: optionalPrice(word(QuoteWord.AskPrice)),
        reenter: flag(Flag.Reenter),
      };
    case Kind.Purge: {
      const reason = word(PurgeWord.Reason);
      const type = reason === Reason.Request ? "purge" : REASON_NAMES[Math.log2(reason)];
      return { type, ...scope(), hold: flag(Flag.Hold) };
    }
    case Kind.Reenter:
      return { type: "reenter", ...scope() };
    case Kind.Thresholds:
      return { type: "thresholds", ...scope(), ...record.sets.read(records, at) };
    case Kind.Greeks:
      return {
        type: "greeks",
        class: directory.className(word(Word.Class)),
        series: series(),
        delta: word(GreeksWord.Delta) / GREEK_SCALE,
        vega: word(GreeksWord.Vega) / GREEK_SCALE,
      };
    case Kind.Decrement:
      return { type: "decrement", ...scope(), quantity: word(DecrementWord.Quantity) };
    case Kind.MultiTrigger:
      return {
        type: "multi-trigger",
        group: directory.groupName(owner),
        periodMs: word(MultiTriggerWord.PeriodMs),
        triggers: word(MultiTriggerWord.Triggers),
      };
    case Kind.LimitsReset: {
      const covered = word(ResetWord.Scope);
      if (covered === ResetScope.Group) return { type: "reset-limits", group: directory.groupName(owner) };
      return { type: "reset-limits", ...scope(), ...(covered === ResetScope.Badge && { class: undefined }) };
    }
    case Kind.Kill:
      return { type: "kill", group: directory.groupName(owner) };
    case Kind.StaffReenter:
      return { type: "staff-reenter", group: directory.groupName(owner) };
    case Kind.Configured:
      return { type: flag(Flag.Numbered) ? "reload" : "settings", settings: JSON.parse(record.text) };
    case Kind.RootArrives:
      return {
        type: "root-moved",
        badge: directory.names(Space.Badge)[owner],
        root: directory.names(Space.Root)[word(RootMoveWord.Root)],
        from: directory.className(word(RootMoveWord.OtherClass)),
      };
    case Kind.Join:
      return { type: "reload", badge: directory.names(Space.Badge)[owner] };
    case Kind.OrderSettingsChanged:
      return describeChange(record.change, directory);
    default:
      if (isOrderKind(kind)) return describeOrderRecord(records.words.subarray(at), record.text, directory);
      return { type: "unknown", kind };
  }
}

/** The sender's time, where it is not the time at which the execution took effect. */
function ownTimeOf(words: Int32Array, at: number): string | undefined {
  const seconds = words[at + ExecutionWord.OwnSeconds];
  const nanos = words[at + ExecutionWord.OwnNanos];
  if (seconds === words[at + Word.Seconds] && nanos === words[at + Word.Nanos]) return undefined;
  return formatInstant({ seconds: seconds >>> 0, nanos });
}
