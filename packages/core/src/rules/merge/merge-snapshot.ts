import type { Instant } from "../../model/time/instant.ts";
import { Space } from "../../records/directory.ts";
import { ClearingFirmWord, Id, Kind, MultiTriggerWord, StateWord, TallyWord, Word } from "../../records/layout.ts";
import type { RecordBatch } from "../../records/records.ts";
import { type Group, Request } from "../multi-trigger/groups.ts";
import type { Merge } from "./merge.ts";

/** Appends the records that rebuild the merge's state as of `now`, once its directory is there. */
export function snapshotMerge({ groups, directory, tally }: Merge, now: Instant, out: RecordBatch): void {
  for (const group of groups.known()) snapshotGroup(group, groups.state(group), now, out);
  for (const badge of directory.names(Space.Badge).keys()) {
    const request = groups.requests.subarray(badge * Request.Words);
    if (request[Request.Made])
      appendAt(out, Kind.ReentryRequest, badge, request[Request.Seconds], request[Request.Nanos]);
  }
  tally.forEach((value, index) => {
    if (value === 0) return;
    const at = out.append(Kind.Tally, 0, 0);
    out.records.words[at + TallyWord.Index] = index;
    out.records.doubles[(at + TallyWord.Value) >> 1] = value;
  });
}

function snapshotGroup(group: number, state: Group, now: Instant, out: RecordBatch): void {
  if (state.periodMs !== 0) {
    const at = out.append(Kind.MultiTrigger, group, 0);
    out.records.words[at + MultiTriggerWord.PeriodMs] = state.periodMs;
    out.records.words[at + MultiTriggerWord.Triggers] = state.allowedTriggers;
  }
  if (state.clearingFirm !== Id.None) {
    const at = out.append(Kind.ClearingFirm, group, 0);
    out.records.words[at + ClearingFirmWord.Firm] = state.clearingFirm;
  }
  if (state.lock !== 0) {
    const at = out.append(Kind.LockState, group, 0);
    out.records.words[at + StateWord.State] = state.lock;
  }
  state.expire(now.seconds, now.nanos);
  for (const { seconds, nanos } of state.triggers) appendAt(out, Kind.Trigger, group, seconds, nanos);
  for (const { seconds, nanos } of state.recent ?? []) appendAt(out, Kind.RecentTrigger, group, seconds, nanos);
}

function appendAt(out: RecordBatch, kind: Kind, owner: number, seconds: number, nanos: number): void {
  const at = out.append(kind, owner, 0);
  out.records.words[at + Word.Seconds] = seconds;
  out.records.words[at + Word.Nanos] = nanos;
}
