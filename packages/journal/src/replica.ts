import { createHash } from "node:crypto";
import { SequencerState } from "@quoteguard/core/intake/sequencer/sequencer-state";
import { Directory } from "@quoteguard/core/records/directory";
import type { RecordBatch, Records } from "@quoteguard/core/records/records";
import type { Notice } from "@quoteguard/core/rules/merge/notice";
import { Rules, type Watcher } from "@quoteguard/core/rules/rules";
import { snapshot } from "@quoteguard/core/snapshot";

/** The whole state of a daemon, rebuilt on one thread from its records. */
export class Replica {
  readonly state: SequencerState = new SequencerState();
  readonly rules: Rules;

  /** `notify` gets each notice that the daemon sent, and the names that `toNotification` needs. */
  constructor(notify: (notice: Notice, directory: Directory) => void = () => {}) {
    const directory = new Directory();
    this.rules = new Rules({ notify: (notice: Notice): void => notify(notice, directory) }, directory);
  }

  /** `decided` follows the notices of each record. */
  apply(batch: RecordBatch, decided: Watcher["after"] = () => {}): void {
    const before = (records: Records, at: number): boolean => {
      this.state.observe(records, at);
      return true;
    };
    this.rules.decideAll(batch, { before, after: decided });
  }

  snapshot(): RecordBatch {
    return snapshot(this.state, this.rules);
  }

  /** SHA-256 of the snapshot, in hex. Within one release, equal states have equal hashes whatever their history. */
  hash(): string {
    const { records, end } = this.snapshot();
    return createHash("sha256").update(records.words.subarray(0, end)).digest("hex");
  }
}
