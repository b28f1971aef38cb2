import { Directory } from "../directory.ts";
import type { Notice } from "../merge/notice.ts";
import { Tally } from "../merge/tally.ts";
import { readSetting, type Setting } from "../orders/setting-table.ts";
import { Kind, kindOf, Word } from "../records/layout.ts";
import type { Records } from "../records/records.ts";
import { TextBuffer } from "../records/text.ts";
import type { Outcome } from "../records/verdict.ts";
import { Rules } from "../rules.ts";
import { type StoredEvent, toStoredEvent } from "./stored-event.ts";

/** Decides records again, and can put the latest one into words, both while it is being decided and afterwards. */
export class Rerun {
  readonly directory: Directory = new Directory();
  readonly rules: Rules;
  /** The text that came ahead of the latest record. */
  text = "";
  private readonly pieces: TextBuffer = new TextBuffer();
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
    if (kind === Kind.OrderSetting) this.changing.push(readSetting(records, at));
    else if (kind === Kind.OrderSettingsChanged) [this.change, this.changing] = [this.changing, []];
    this.latest = records;
    this.latestAt = at;
    return this.rules.decide(records, at);
  }

  describe(): StoredEvent {
    const { latest: records, latestAt: at, event, text, change, directory } = this;
    if (records === undefined) throw new Error("no record has been decided yet");
    return toStoredEvent({ records, at, event, text, change, directory });
  }
}
