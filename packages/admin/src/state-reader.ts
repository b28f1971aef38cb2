import type { ArgumentsOf, QueryName, ResultOf } from "@quoteguard/analysis/mirror-queries";
import type { StateQuery, StateStatus } from "@quoteguard/analysis/views/queries";
import { InputError } from "@quoteguard/core/model/input-error";
import { TimeZone } from "@quoteguard/core/model/time/time-zone";
import { readTotals, Tally } from "@quoteguard/core/rules/merge/tally";
import type { PurgePortStatus } from "@quoteguard/protocols/admin/purge-ports";
import type { ClusterStatus, Health, Overview, Status } from "@quoteguard/protocols/admin/status";
import manifest from "../../../package.json" with { type: "json" };
import { HttpError } from "./http-error.ts";
import { LatencyWatch } from "./latency-watch.ts";
import { SharedAnswers } from "./shared-answers.ts";

/** The problems and the feeds' states are by name. */
export interface DaemonHealth {
  readonly isHealthy: boolean;
  readonly problems: Record<string, string>;
  readonly feeds: Record<string, Status["feeds"][number]["state"]>;
}

export interface ObservedDaemon {
  readonly config: { file: { timeZone?: string } };
  readonly health: DaemonHealth;
  readonly wiring: { tally: SharedArrayBuffer };
  readonly latency: SharedArrayBuffer;
  readonly mirror: { ask<Name extends QueryName>(name: Name, ...args: ArgumentsOf<Name>): Promise<ResultOf<Name>> };
  readonly cluster: { status: ClusterStatus | undefined } | undefined;
  readonly exchanges: { ports: PurgePortStatus[] };
}

/** Each login has a quota far below this. It bounds those whose askers have given up on a stalled mirror. */
const MAX_OPEN_QUESTIONS = 1024;
const ANSWER_TIMEOUT_MS = 20_000;
const SHARED_OVERVIEWS = 64;

/** Reads the daemon's state from the mirror and from shared memory. No hot thread takes part. */
export class StateReader {
  readonly latency: LatencyWatch;
  private readonly tally: Float64Array;
  private readonly overviews = new SharedAnswers<Omit<Overview, "sessions">>(SHARED_OVERVIEWS);
  private readonly startedAtMs: number = performance.now();
  private openQuestions = 0;

  constructor(private readonly daemon: ObservedDaemon) {
    this.tally = new Float64Array(daemon.wiring.tally);
    this.latency = new LatencyWatch(daemon.latency, daemon.wiring.tally);
  }

  /** Asks the mirror, but neither queues without bound behind a slow one nor waits for ever. */
  ask<Name extends QueryName>(name: Name, ...args: ArgumentsOf<Name>): Promise<ResultOf<Name>> {
    return new Promise((resolve, reject) => {
      const unavailable = (why: string): void => reject(new HttpError(503, `the state cannot be read: ${why}`));
      if (this.openQuestions === MAX_OPEN_QUESTIONS) return unavailable("too many questions are waiting");
      this.openQuestions++;
      const timer = setTimeout(unavailable, ANSWER_TIMEOUT_MS, "the thread that follows the journal is behind");
      this.daemon.mirror
        .ask(name, ...args)
        .then(resolve, (error: Error) => (error instanceof InputError ? reject(error) : unavailable(error.message)))
        .finally(() => {
          clearTimeout(timer);
          this.openQuestions--;
        });
    });
  }

  /** For an answer that has no place to say that it is stale. */
  async askCurrent<Name extends QueryName>(name: Name, ...args: ArgumentsOf<Name>): Promise<ResultOf<Name>> {
    if (this.isJournalHealthy) return this.ask(name, ...args);
    throw new HttpError(
      503,
      "the state is out of date while the journal fails; /api/overview has the last that is known",
    );
  }

  health(): Health {
    const { isHealthy, problems } = this.daemon.health;
    return { healthy: isHealthy, problems: Object.entries(problems).map(([name, message]) => ({ name, message })) };
  }

  get isJournalHealthy(): boolean {
    return this.daemon.health.problems.journal === undefined;
  }

  async status(query: StateQuery): Promise<Status> {
    const decided = this.tally[Tally.Events];
    return this.complete(await this.ask("status", query), decided, query);
  }

  overview({ maxAgeMs = 0, ...wanted }: StateQuery): Promise<Omit<Overview, "sessions">> {
    // The answer ages here, and its ranking has aged in the mirror, so each gets half.
    return this.overviews.get(JSON.stringify(wanted), maxAgeMs / 2, async () => {
      const decided = this.tally[Tally.Events];
      const state = await this.ask("overview", { ...wanted, maxAgeMs: maxAgeMs / 2 });
      return { ...state, status: this.complete(state.status, decided, wanted), latency: [...this.latency.points] };
    });
  }

  /** An event is journalled before it is decided, so the mirror lacks one of `decided` only if the journal has failed. */
  private complete({ time, events, journal, ...counts }: StateStatus, decided: number, { badges }: StateQuery): Status {
    const { config, health } = this.daemon;
    return {
      ...this.health(),
      version: manifest.version,
      time,
      timeZone: new TimeZone(config.file.timeZone).name,
      uptimeMs: Math.round(performance.now() - this.startedAtMs),
      stale: events < decided,
      ...counts,
      feeds: Object.entries(health.feeds).map(([name, state]) => ({ name, state })),
      purgePorts: this.daemon.exchanges.ports,
      cluster: this.daemon.cluster?.status ?? null,
      journal: { healthy: this.isJournalHealthy, ...journal },
      latency: this.latency.lastMinute(),
      totals: badges === undefined ? readTotals(this.tally) : null,
    };
  }
}
