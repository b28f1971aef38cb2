import { Directory } from "@quoteguard/core/records/directory";
import { type Notice, NoticeType } from "@quoteguard/core/rules/merge/notice";
import { notifierStages } from "@quoteguard/daemon/pipeline/notifier-stages";
import { LatencyRecorder } from "@quoteguard/purge-notifier/latency";
import { LineNotifier } from "@quoteguard/purge-notifier/line-notifier";
import type { Stage } from "@quoteguard/sharedarraybuffer-ring";
import type { RingPathData } from "./ring-path.ts";

class TimedNotifier extends LineNotifier {
  private readonly purges: LatencyRecorder;

  constructor({ output, purgeLatency }: RingPathData, directory: Directory) {
    super(output, directory);
    this.purges = new LatencyRecorder(purgeLatency);
  }

  override notify(notice: Notice): void {
    super.notify(notice);
    if (notice.type === NoticeType.Purge) this.purges.record(notice.stamp, 1);
  }
}

export function timedNotifierStages(data: RingPathData): Stage[] {
  const directory = new Directory();
  return notifierStages(data.wiring, directory, new TimedNotifier(data, directory));
}
