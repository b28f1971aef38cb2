import { MemberWord, Revision } from "../../records/cluster-layout.ts";
import { Kind, Size } from "../../records/layout.ts";
import type { RecordBatch } from "../../records/records.ts";
import { appendText } from "../../records/text.ts";
import type { Member } from "../../rules/multi-trigger/cluster/member.ts";
import type { ClusterMark } from "./cluster-mark.ts";

/** It must follow the groups' records, since a member shares each lock and setting that it is given. */
export function snapshotCluster(mark: ClusterMark, { isMember, position, outbox }: Member, out: RecordBatch): void {
  if (mark.journal === "") return;
  const taken = outbox.revision === Revision.First ? undefined : mark.taken.stored;
  appendText(out, Kind.Note, JSON.stringify({ isMember, journal: mark.journal, stream: mark.stream, taken }));
  const at = out.append(Kind.ClusterState, 0, 0);
  const { words, doubles } = out.records;
  words[at + MemberWord.IsMember] = isMember ? 1 : 0;
  doubles[(at + MemberWord.Position) >> 1] = position;
  doubles[(at + MemberWord.Event) >> 1] = outbox.event;
  words[at + MemberWord.Part] = outbox.part;
  words[at + MemberWord.Revision] = outbox.revision;
  for (let entry = 0; entry < outbox.entries.end; entry += Size.Words) out.appendCopy(outbox.entries.records, entry);
}
