import type { Feed } from "@quoteguard/feed-adapter/ports/feed";
import type { JournalWriter } from "@quoteguard/journal/writer";
import type { HistoryReader } from "@quoteguard/purge-notifier/history";
import { Gap } from "./gap.ts";
import type { Marker } from "./marker.ts";

/** From a failed write until the journal is whole again: bars re-entry, and keeps the `Gap` where a restart finds it. */
export class GapKeeper {
  /** The gap in which the last run ended, if it did. */
  readonly inherited: Gap | undefined;
  private gap: Gap | undefined;
  /** The next notification to look at. Those of the start need no look, since the next start would repeat them. */
  private seq: number | undefined = undefined;
  private closing: Promise<void> | undefined = undefined;

  constructor(
    private readonly feed: Feed,
    private readonly marker: Marker,
    private readonly history: HistoryReader,
    private readonly tally: Float64Array,
  ) {
    const line = marker.read();
    this.inherited = line === "" ? undefined : Gap.parse(line);
    this.gap = this.inherited;
  }

  get isOpen(): boolean {
    return this.gap !== undefined;
  }

  goLive(): void {
    this.seq = this.history.next;
  }

  /** Runs before the batch that failed is decided, so the marker is there before anything that it stands for. */
  open({ message }: Error): void {
    if (this.gap === undefined && this.seq !== undefined) this.seq = this.history.next;
    this.gap ??= new Gap();
    this.feed.reentryBar = `the journal cannot be written (${message})`;
    this.record(this.gap);
  }

  /** Brings the marker up to date, and closes the gap if the disk takes all that was held back. */
  async tend(writer: JournalWriter): Promise<void> {
    if (this.gap === undefined) return;
    this.record(this.gap);
    writer.retry();
    if (writer.failure !== undefined) return;
    this.closing ??= this.close(writer);
    await this.closing;
  }

  private record(gap: Gap): void {
    if (this.seq !== undefined) this.seq = gap.observe(this.history, this.seq, this.tally);
    try {
      this.marker.set(gap.toLine());
    } catch {
      // The disk takes nothing at all. Health is red already, and the next look tries again.
    }
  }

  /** The marker goes before the bar does, or a restart could set a lock again that staff have lifted. */
  private async close(writer: JournalWriter): Promise<void> {
    await writer.sync();
    this.closing = undefined;
    if (writer.failure !== undefined) return;
    try {
      this.marker.clear();
    } catch {
      return;
    }
    this.gap = undefined;
    this.feed.reentryBar = undefined;
  }
}
