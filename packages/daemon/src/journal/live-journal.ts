import type { JournalSettings } from "@quoteguard/config/schemas/journal";
import { InputError } from "@quoteguard/core/model/input-error";
import type { Records } from "@quoteguard/core/records/records";
import { type PolledSource, poller } from "@quoteguard/feed-adapter/polling/poller";
import { DAEMON_ORIGIN, type Feed } from "@quoteguard/feed-adapter/ports/feed";
import type { RecordStore } from "@quoteguard/feed-adapter/router";
import { journalFolder } from "@quoteguard/journal/folder";
import { SegmentMapper } from "@quoteguard/journal/mapper";
import type { Position } from "@quoteguard/journal/reader";
import { JournalWriter } from "@quoteguard/journal/writer";
import { type HistoryMemory, HistoryReader } from "@quoteguard/purge-notifier/history";
import { GapKeeper } from "./gap-keeper.ts";
import { Beat, Gauges } from "./gauges.ts";
import { Marker } from "./marker.ts";
import { restore } from "./restore.ts";

export interface JournalData extends JournalSettings {
  dataDir: string;
  gauges: SharedArrayBuffer;
  history: HistoryMemory;
  tally: SharedArrayBuffer;
}

const TEND_MS = 50;
/** What each batch waits while the mirror is too far behind. */
const YIELD_MS = 5;
const WARNING_INTERVAL_MS = 60_000;
const STUCK_SYNC_MS = 10_000;

/** The journal of a running daemon, on the feed thread. */
export class LiveJournal implements RecordStore, PolledSource {
  private readonly writer: JournalWriter;
  private readonly mapper: SegmentMapper | undefined;
  private readonly gaps: GapKeeper;
  private readonly gauges: Gauges;
  private readonly faultMarker: Marker;
  /** In segments. */
  private readonly maxMirrorLag: number;
  private problem: string | undefined = undefined;
  private syncingSinceMs: number | undefined = undefined;
  private warnedOfLagMs = -Infinity;

  /** Restores the state, and from then on stores all that the feed writes. Throws `InputError` if it cannot. */
  static async open(feed: Feed, data: JournalData): Promise<LiveJournal> {
    const end = await restore(journalFolder(data.dataDir), feed);
    try {
      return new LiveJournal(feed, data, end);
    } catch (error) {
      throw new InputError(`dataDir ${data.dataDir} cannot be written: ${(error as Error).message}`, "dataDir");
    }
  }

  private constructor(
    private readonly feed: Feed,
    private readonly data: JournalData,
    end: Position,
  ) {
    const { dataDir, segmentBytes, retainBytes, fsyncMs, history, tally } = data;
    this.gauges = new Gauges(data.gauges);
    this.maxMirrorLag = Math.floor(retainBytes / 2 / segmentBytes);
    this.faultMarker = new Marker(dataDir, "fault");
    this.gaps = new GapKeeper(feed, new Marker(dataDir, "gap"), new HistoryReader(history), new Float64Array(tally));
    const folder = journalFolder(dataDir);
    const warnUnmapped = ({ message }: Error): void =>
      feed.reporter.log("warn", "a segment of the journal cannot be mapped, so it is written", { cause: message });
    this.mapper = data.mapped ? new SegmentMapper(folder, segmentBytes, warnUnmapped) : undefined;
    this.writer = new JournalWriter(folder, end, {
      segmentBytes,
      mapper: this.mapper,
      syncEveryBatch: fsyncMs === 0,
      onFailure: (error: Error): void => {
        this.gaps.open(error);
        this.reportProblem();
      },
    });
    feed.router.store = this;
  }

  /** Journals the fault in which the last run ended. Call it once the pipeline has settled, before any heartbeat. */
  async purgeForLastFault(): Promise<void> {
    const { feed, gaps, writer } = this;
    const cause = gaps.inherited === undefined ? this.faultMarker.read() : "its journal could not be written";
    if (cause === "") return;
    feed.begin(DAEMON_ORIGIN);
    gaps.inherited?.mend(feed.sequencer, new Float64Array(this.data.tally));
    feed.purgeBadges(undefined, "fault");
    feed.flush();
    feed.reporter.log("warn", "the last run ended in a fault: every badge is purged until it re-enters", { cause });
    await writer.sync();
    if (writer.failure === undefined) this.faultMarker.clear();
    await gaps.tend(writer);
  }

  /** Call it once the first heartbeat is through. */
  goLive(): void {
    this.gaps.goLive();
    setInterval(() => this.tend(), TEND_MS).unref();
    if (this.data.fsyncMs > 0) setInterval(() => this.sync(), this.data.fsyncMs).unref();
    if (this.data.mapped && poller.isSpinning) poller.add(this);
  }

  /** As a polled source it never has work. It takes the page fault of each sync before a fill has to. */
  step(): number {
    this.writer.touchDuringSync();
    return 0;
  }

  /** It beats too, because a flood of input can keep the timers waiting. */
  append(records: Records, from: number, to: number): void {
    const { writer, gauges } = this;
    const before = writer.offset;
    writer.append(records, from, to);
    gauges.beat(Beat.Feed);
    const mirrored = gauges.mirrorSegment;
    if (writer.segment - mirrored > this.maxMirrorLag && mirrored > 0 && writer.offset !== before) this.yieldToMirror();
  }

  tryAppend(records: Records, from: number, doubtful: number, to: number): boolean {
    return this.writer.tryAppend(records, from, doubtful, to);
  }

  /** Call it once the pipeline has settled for the last time. */
  async stop(): Promise<void> {
    await this.writer.sync();
    await this.gaps.tend(this.writer);
    await this.mapper?.close();
    if (this.gaps.isOpen) this.feed.reporter.log("error", "the journal is incomplete: a restart purges every badge");
  }

  /** Only the mirror's snapshots let old segments go, so without this the disk would fill. */
  private yieldToMirror(): void {
    this.gauges.waitForMirror(YIELD_MS);
    if (performance.now() - this.warnedOfLagMs < WARNING_INTERVAL_MS) return;
    this.warnedOfLagMs = performance.now();
    this.feed.reporter.log("warn", "snapshots are behind by half of journal.retainBytes: input is slowed for them");
  }

  private sync(): void {
    if (this.syncingSinceMs !== undefined) return;
    this.syncingSinceMs = performance.now();
    void this.writer.sync().then(() => {
      this.syncingSinceMs = undefined;
    });
  }

  private tend(): void {
    const { clock } = this.feed;
    this.gauges.beat(Beat.Feed);
    clock.tick();
    if (this.gaps.isOpen) void this.gaps.tend(this.writer).then(() => this.reportProblem());
    else this.gauges.clock = clock;
    this.reportProblem();
  }

  private reportProblem(): void {
    const { reentryBar, reporter } = this.feed;
    let problem = reentryBar;
    if (this.writer.isBroken) problem = `${reentryBar}, and records are lost: mend the disk and restart`;
    else if (performance.now() - (this.syncingSinceMs ?? Infinity) > STUCK_SYNC_MS) {
      problem ??= `an fsync of the journal has taken more than ${STUCK_SYNC_MS} ms`;
    }
    if (problem === this.problem) return;
    this.problem = problem;
    reporter.problem("journal", problem);
    reporter.log(problem === undefined ? "info" : "error", problem ?? "the journal is being written again");
  }
}
