import { type DaemonConfig, DEFAULT_WATCHDOG_MS } from "@quoteguard/config/daemon-config";
import { DEFAULT_JOURNAL } from "@quoteguard/config/schemas/journal";
import type { LogLevel } from "@quoteguard/feed-adapter/ports/reporter";
import type { HistoryMemory } from "@quoteguard/purge-notifier/history";
import type { Logger } from "pino";
import type { Health } from "./health.ts";
import { lockDataDir } from "./journal/data-lock.ts";
import { Beat, createGauges, Gauges } from "./journal/gauges.ts";
import type { JournalData } from "./journal/live-journal.ts";
import { Marker } from "./journal/marker.ts";
import { Mirror } from "./mirror/mirror.ts";
import type { Wiring } from "./pipeline/wiring.ts";
import type { PurgeListeners } from "./purge-listeners.ts";
import { pipelineProgress, stalledStage } from "./watchdog/progress.ts";
import { Watchdog } from "./watchdog/watchdog.ts";

/** With a heartbeat's interval before it and the exit after it, this keeps a stall under a second. */
/** No purge waits for the main thread or the mirror, and both have long jobs. In multiples of the limit. */
const BYSTANDER_LIMITS = 10;
const MIRROR_FATAL_LIMITS = 100;

export interface Supervised {
  config: DaemonConfig;
  wiring: Wiring;
  log: Logger;
  health: Health;
  listeners?: Pick<PurgeListeners, "checkLogged">;
  fail(error: Error): void;
}

/** The main thread's part in losing nothing: it holds `dataDir`, runs the mirror and watches every thread. */
export class Supervisor {
  /** For the feed thread's `LiveJournal`. */
  readonly journalData: JournalData;
  readonly mirror: Mirror;
  readonly gauges: Gauges;
  private readonly watchdog: Watchdog = new Watchdog();
  private readonly limitMs: number;
  private faultMarker: Marker | undefined;
  private faultRecorded: Promise<void> | undefined;
  private unlock: (() => void) | undefined;

  constructor(
    private readonly daemon: Supervised,
    history: HistoryMemory,
  ) {
    const { config, wiring, log, health } = daemon;
    const { journal = DEFAULT_JOURNAL, watchdogMs = DEFAULT_WATCHDOG_MS } = config.file;
    this.limitMs = watchdogMs;
    this.journalData = { ...journal, dataDir: config.dataDir, gauges: createGauges(), history, tally: wiring.tally };
    this.gauges = new Gauges(this.journalData.gauges);
    this.mirror = new Mirror(
      { ...this.journalData, mainLimitMs: BYSTANDER_LIMITS * watchdogMs },
      {
        onFailure: (error: Error): void => daemon.fail(error),
        onLog(level: LogLevel, message: string, fields: Record<string, unknown> = {}): void {
          log[level](fields, message);
          daemon.listeners?.checkLogged(fields);
        },
        onDamage(damage: string | undefined): void {
          health.setProblem("history", damage);
          if (damage !== undefined) log.error({ cause: damage }, "an older part of the journal is damaged");
        },
        onSnapshot(segment: number, failure: string | undefined): void {
          health.setProblem("snapshot", failure && `a snapshot could not be written: ${failure}`);
          if (failure !== undefined) log.error({ segment, cause: failure }, "a snapshot could not be written");
        },
      },
    );
  }

  /** Call it before any thread touches `dataDir`. Throws `InputError` if another daemon has it. */
  async lock(): Promise<void> {
    this.unlock = await lockDataDir(this.journalData.dataDir);
  }

  /** Call it once the state is restored. */
  start(): void {
    const { wiring, health, log } = this.daemon;
    const { gauges } = this;
    this.faultMarker = new Marker(this.journalData.dataDir, "fault");
    this.mirror.start();
    this.watch("feed", () => gauges.beatsOf(Beat.Feed));
    // These run only where they are configured.
    this.watch("tls", () => gauges.beatsOf(Beat.Tls) || undefined);
    this.watch("purge-ports", () => gauges.beatsOf(Beat.PurgePorts) || undefined);
    this.watch("cluster", () => gauges.beatsOf(Beat.Cluster) || undefined);
    this.watchdog.add({
      limitMs: this.limitMs,
      progress: () => pipelineProgress(wiring),
      onChange: () => this.stalled(stalledStage(wiring)),
    });
    this.watch("mirror", () => gauges.beatsOf(Beat.Mirror), MIRROR_FATAL_LIMITS);
    this.watchdog.add({
      limitMs: BYSTANDER_LIMITS * this.limitMs,
      progress: () => gauges.beatsOf(Beat.Mirror),
      onChange: (isStalled: boolean): void => {
        const problem = "the mirror thread has stalled: purges go on, but no snapshot is taken";
        health.setProblem("mirror", isStalled ? problem : undefined);
        if (isStalled) log.error(problem);
      },
    });
    this.watchdog.start(() => gauges.beat(Beat.Main));
  }

  /** Leaves word for the next start, which journals the purges that this run can no longer send. */
  recordFault({ message }: Error): void {
    this.faultRecorded ??= this.faultMarker
      ?.setAsync(message.split("\n")[0].slice(0, 500) || "unknown")
      .catch((err: unknown) => this.daemon.log.error({ err }, "the fault could not be recorded"));
  }

  /** Lets go of `dataDir` once `otherThreads` have ended too. */
  async end(otherThreads: Promise<unknown>): Promise<void> {
    this.watchdog.stop();
    await Promise.all([otherThreads, this.mirror.close(), this.faultRecorded]);
    this.faultMarker?.close();
    this.unlock?.();
  }

  /** A thread whose `progress` stands still for so many times the limit ends the daemon. */
  private watch(thread: string, progress: () => number | undefined, limits = 1): void {
    this.watchdog.add({ limitMs: limits * this.limitMs, progress, onChange: () => this.stalled(thread) });
  }

  private stalled(thread: string): void {
    this.daemon.fail(new Error(`the ${thread} thread has stalled`));
  }
}
