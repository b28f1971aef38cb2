import { EntryType, EntryWord, LockEntryWord, ReenterEntryWord } from "../../../records/cluster-layout.ts";
import { Word } from "../../../records/layout.ts";
import type { Records } from "../../../records/records.ts";
import { Reason } from "../../../records/verdict.ts";
import type { Entry, EntryBody } from "./entry.ts";

/** The names for the ids in an `Unsent` record. One that it does not have is empty. */
export interface EntryNames {
  group: string;
  user: string;
  badge: string;
  class: string;
}

/** An `Unsent` record as it goes into the stream. */
export function readEntry(records: Records, at: number, names: EntryNames): Entry {
  const { words, doubles } = records;
  const body = bodyOf(records, at, names);
  return {
    seconds: words[at + Word.Seconds] >>> 0,
    nanos: words[at + Word.Nanos],
    event: doubles[(at + EntryWord.Event) >> 1],
    part: words[at + EntryWord.Part],
    group: names.group,
    solo: words[at + Word.Owner] < 0,
    user: body.type === "trigger" || body.type === "lock" ? undefined : names.user || undefined,
    ...body,
  };
}

function bodyOf({ words, doubles }: Records, at: number, names: EntryNames): EntryBody {
  const setting = { periodMs: words[at + EntryWord.PeriodMs], triggers: words[at + EntryWord.Allowed] };
  switch (words[at + EntryWord.Type] as EntryType) {
    case EntryType.Trigger: {
      const delayMicros = words[at + EntryWord.DelayMicros];
      return {
        type: "trigger",
        badge: names.badge,
        class: names.class,
        setting,
        ...(delayMicros > 0 && { delayMicros }),
      };
    }
    case EntryType.Lock: {
      const reason = words[at + LockEntryWord.Reason] === Reason.MultiTrigger ? "multi-trigger" : "kill-switch";
      return { type: "lock", reason, triggers: words[at + LockEntryWord.Triggers] };
    }
    case EntryType.Kill:
      return { type: "kill" };
    case EntryType.Reenter:
      return { type: "staff-reenter", seen: doubles[(at + ReenterEntryWord.Seen) >> 1] };
    case EntryType.Setting:
      return { type: "multi-trigger", setting };
    case EntryType.Reload:
      return { type: "reload" };
  }
}
