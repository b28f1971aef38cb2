import { MemberWord } from "../../records/cluster-layout.ts";
import { Kind } from "../../records/layout.ts";
import type { Records } from "../../records/records.ts";
import type { TextBuffer } from "../../records/text.ts";
import type { Bookmark } from "../../rules/multi-trigger/cluster/update.ts";

/** What the sequencer remembers of the cluster: all that a restart needs in order to go on where it stopped. */
export class ClusterMark implements Bookmark {
  isMember = false;
  /** The journal's identity. Empty until it first joins. */
  journal = "";
  stream = "";
  position = 0;

  observe(kind: Kind, records: Records, at: number, note: TextBuffer): void {
    if (kind === Kind.ClusterStart) {
      this.journal = note.toString();
      this.isMember = records.words[at + MemberWord.IsMember] === 1;
      // Whatever it locks on its own, no re-entry that the cluster makes in the meantime is meant for that.
      if (!this.isMember) this.stream = "";
      return;
    }
    if (kind === Kind.ClusterState) Object.assign(this, JSON.parse(note.toString()));
    if (kind === Kind.ClusterCaughtUp) this.stream = note.toString();
    this.position = records.doubles[(at + MemberWord.Position) >> 1];
  }
}
