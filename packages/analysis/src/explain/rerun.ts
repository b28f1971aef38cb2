import type { StoredEvent } from "@quoteguard/core/model/explanation";
import { Directory } from "@quoteguard/core/records/directory";
import { Kind, kindOf, Word } from "@quoteguard/core/records/layout";
import type { Records } from "@quoteguard/core/records/records";
import { TextBuffer } from "@quoteguard/core/records/text";
import { ThresholdsReader } from "@quoteguard/core/records/thresholds-record";
import type { Outcome } from "@quoteguard/core/records/verdict";
import type { Notice } from "@quoteguard/core/rules/merge/notice";
import { Tally } from "@quoteguard/core/rules/merge/tally";
import { readSetting, type Setting } from "@quoteguard/core/rules/orders/setting-table";
import { Rules } from "@quoteguard/core/rules/rules";
import { toStoredEvent } from "./stored-event.ts";

/** Decides records again, and can put the latest one into words, both while it is being decided and afterwards. */
export class Rerun {
  readonly directory: Directory = new Directory();
  readonly rules: Rules;
  /** The text that came ahead of the latest record. */
  text = "";
  private readonly pieces: TextBuffer = new TextBuffer();
  private readonly sets: ThresholdsReader = new ThresholdsReader();
  private changing: Setting[] = [];
  private change: Setting[] = [];
  private latest: Records | undefined;
  private latestAt = 0;

  constructor(notify: (notice: Notice) => void = (): void => {}) {
    this.rules = new Rules({ notify }, this.directory);
  }

  /** The number of the latest event. */
  get event(): number {
    return this.rules.merge.tally[Tally.Events];
  }

  /** The `seq` of the latest notification. */
  get seq(): number {
    return this.rules.merge.tally[Tally.Notifications];
  }

  decide(records: Records, at: number): Outcome {
    const kind = kindOf(records.words[at + Word.Head]);
    if (kind === Kind.Text || kind === Kind.Note) this.pieces.collect(records, at);
    else this.text = this.pieces.length === 0 ? "" : this.pieces.take();
    if (kind === Kind.FurtherSetting) this.sets.collect(records, at);
    else if (kind === Kind.OrderSetting) this.changing.push(readSetting(records, at));
    else if (kind === Kind.OrderSettingsChanged) [this.change, this.changing] = [this.changing, []];
    this.latest = records;
    this.latestAt = at;
    return this.rules.decide(records, at);
  }

  describe(): StoredEvent {
    const { latest: records, latestAt: at, event, text, change, sets, directory } = this;
    if (records === undefined) throw new Error("no record has been decided yet");
    return toStoredEvent({ records, at, event, text, change, sets, directory });
  }
}
