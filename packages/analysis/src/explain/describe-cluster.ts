import { SharedLockWord } from "@quoteguard/core/records/cluster-layout";
import type { Directory } from "@quoteguard/core/records/directory";
import { Kind, kindOf, MultiTriggerWord, Word } from "@quoteguard/core/records/layout";
import { Reason } from "@quoteguard/core/records/verdict";

type Fields = { type: string } & Record<string, unknown>;

/** An event that came from the cluster, in words. `note` names the node that it came from, and its event there. */
export function describeShared(record: Int32Array, note: string, directory: Directory): Fields {
  const fields = { group: directory.groupName(record[Word.Owner]), ...(note !== "" && JSON.parse(note)) };
  switch (kindOf(record[Word.Head])) {
    case Kind.ClusterTrigger:
      return { type: "cluster-trigger", ...fields };
    case Kind.ClusterLock:
      if (record[SharedLockWord.IsKill] === 1 || record[SharedLockWord.Reason] === Reason.KillSwitch)
        return { type: "cluster-lock", reason: "kill-switch", ...fields };
      return { type: "cluster-lock", reason: "multi-trigger", triggers: record[SharedLockWord.Triggers], ...fields };
    case Kind.StaffReenter:
      return { type: "cluster-reenter", ...fields };
    case Kind.MultiTrigger: {
      const [periodMs, triggers] = [record[MultiTriggerWord.PeriodMs], record[MultiTriggerWord.Triggers]];
      return { type: "cluster-multi-trigger", periodMs, triggers, ...fields };
    }
    default:
      return { type: "cluster-refusal", ...fields };
  }
}
