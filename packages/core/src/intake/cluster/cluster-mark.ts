import { MemberWord, Revision } from "../../records/cluster-layout.ts";
import { Kind, Word } from "../../records/layout.ts";
import type { Records } from "../../records/records.ts";
import type { TextBuffer } from "../../records/text.ts";
import type { Bookmark } from "../../rules/multi-trigger/cluster/update.ts";
import { TakenTriggers } from "./taken-triggers.ts";

/** What the sequencer remembers of the cluster: all that a restart needs in order to go on where it stopped. */
export class ClusterMark implements Bookmark {
  isMember = false;
  /** The journal's identity. Empty until it first joins. */
  journal = "";
  stream = "";
  position = 0;
  taken: TakenTriggers = new TakenTriggers();
  private revision: Revision = Revision.First;

  observe(kind: Kind, records: Records, at: number, note: TextBuffer): void {
    if (kind === Kind.ClusterTrigger) {
      if (this.revision === Revision.First) return;
      this.taken.add(JSON.parse(note.toString()), records.words[at + Word.Seconds] >>> 0);
      return;
    }
    if (kind === Kind.ClusterStart || kind === Kind.ClusterState)
      this.revision = records.words[at + MemberWord.Revision];
    if (kind === Kind.ClusterStart) {
      this.journal = note.toString();
      this.isMember = records.words[at + MemberWord.IsMember] === 1;
      // Whatever it locks on its own, no re-entry that the cluster makes in the meantime is meant for that.
      if (!this.isMember) this.stream = "";
      return;
    }
    if (kind === Kind.ClusterState) {
      const { taken, ...rest } = JSON.parse(note.toString());
      Object.assign(this, rest);
      this.taken = new TakenTriggers(taken);
    }
    if (kind === Kind.ClusterCaughtUp) this.stream = note.toString();
    this.position = records.doubles[(at + MemberWord.Position) >> 1];
  }
}
