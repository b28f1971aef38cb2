import { join } from "node:path";
import type { Delivery } from "@quoteguard/core/model/delivery";
import type { TimeZone } from "@quoteguard/core/model/time/time-zone";
import { foldName } from "@quoteguard/core/records/directory";
import type { PurgePortStatus } from "@quoteguard/protocols/admin/purge-ports";
import type { RationedLog } from "../ports/rationed-log.ts";
import type { FeedState, LogLevel, Reporter } from "../ports/reporter.ts";
import { Endpoint } from "../upstream/endpoint.ts";
import { OutageWatch } from "../upstream/outage-watch.ts";
import { type ConnectionEnd, Reconnector } from "../upstream/reconnector.ts";
import { purgePortsFolder } from "./delivery-log.ts";
import { FixPurger } from "./fix-purger.ts";
import { InTurns } from "./in-turns.ts";
import { OwedPurges } from "./owed-purges.ts";
import type { Purger, PurgerListener } from "./purger.ts";
import type { PurgePortSettings } from "./settings.ts";
import { SqfPurger } from "./sqf-purger.ts";

const WARM_UP_PURGES = 20;

/** What all ports share. */
export interface PortEnvironment {
  dataDir: string;
  baseDir: string;
  zone: TimeZone;
  problem: Reporter["problem"];
  log: Pick<RationedLog, "log">;
  stamp(): string;
  record(delivery: Delivery): void;
}

/** Keeps one purge port connected from `start` until `stop`, and says when it cannot be relied on. */
export class PurgePort {
  readonly owed: OwedPurges;
  /** By our own names, in upper case. */
  private readonly venueNames: Map<string, string>;
  private readonly purger: Purger;
  private readonly reconnector: Reconnector;
  private readonly sending: InTurns = new InTurns(() => this.owed.tick());
  private outage: OutageWatch | undefined;
  private lastEnd = "";
  private problem: string | undefined;

  constructor(
    readonly name: string,
    readonly settings: PurgePortSettings,
    private readonly environment: PortEnvironment,
  ) {
    const endpoint = new Endpoint(`purgePorts.${name}`, settings, environment.baseDir);
    this.venueNames = new Map(Object.entries(settings.badges).map(([own, theirs]) => [foldName(own), theirs]));
    this.purger = this.createPurger(endpoint.password);
    this.owed = this.createQueue(environment.record);
    this.warmUp();
    this.reconnector = new Reconnector(endpoint, settings.timeoutMs, {
      open: (wire) => this.purger.open(wire),
      disconnected: (end) => this.disconnected(end),
    });
  }

  get state(): FeedState {
    return this.outage?.state ?? "connecting";
  }

  get status(): PurgePortStatus {
    const { name, state, owed, settings } = this;
    return { name, protocol: settings.protocol, state, pending: owed.size, ...owed.totals };
  }

  lists(badge: string): boolean {
    return this.venueNames.has(badge);
  }

  start(): void {
    this.outage = new OutageWatch(this.settings.timeoutMs, () => {});
    this.reconnector.start();
  }

  /** Call it many times a second. */
  tick(): void {
    this.sending.start();
    const trouble = this.state === "lost" ? "is lost" : this.owed.problem;
    const problem = trouble && `purge port ${this.name} ${trouble}`;
    if (problem === this.problem) return;
    this.problem = problem;
    this.environment.problem(`purge-port:${this.name}`, problem);
    if (problem !== undefined) this.log("error", problem);
  }

  save(): void {
    this.purger.save?.();
  }

  /** Logs out. */
  stop(): void {
    const { name, pending } = this.status;
    const message = `purge port ${name} is still owed purges, so quotes may stay up while the daemon is stopped`;
    if (pending > 0) this.environment.log.log("error", message, { purgePort: name, pending });
    this.sending.stop();
    this.outage?.stop();
    this.reconnector.stop();
    this.save();
    this.purger.close?.();
  }

  private createQueue(record: PortEnvironment["record"]): OwedPurges {
    return new OwedPurges(this.settings.purgesPerSecond, {
      nowMs: () => performance.now(),
      stamp: this.environment.stamp,
      send: (request) => this.purger.send({ ...request, badge: this.venueNames.get(request.badge) as string }),
      record,
    });
  }

  /** Code that has never run is slow. So made-up purges go through a spare queue, before the purger has any connection. */
  private warmUp(): void {
    const spare = this.createQueue(() => {});
    const [badge] = this.venueNames.keys();
    spare.setConnected(true);
    for (let seq = 1; seq <= WARM_UP_PURGES; seq++) {
      const about = { seq, time: "", port: this.name, badge, class: `W${seq}`, blocks: true, again: undefined };
      spare.add({ ...about, state: "pending", attempts: 0 }, Infinity);
    }
  }

  private createPurger(password: string | undefined): Purger {
    const { name, settings, environment } = this;
    const listener: PurgerListener = {
      loggedIn: () => this.loggedIn(),
      answered: (id, refusal) => this.owed.answered(id, refusal),
      warn: (text) => this.log("warn", text),
    };
    if (settings.protocol === "sqf") return new SqfPurger(settings, password ?? "", listener);
    const positionPath = join(purgePortsFolder(environment.dataDir), `${name}.fix.json`);
    const alarm = (message: string): void => this.log("error", message);
    return new FixPurger(settings, { positionPath, password, zone: environment.zone, alarm }, listener);
  }

  private loggedIn(): void {
    if (this.state === "up") return;
    this.outage?.up();
    this.owed.setConnected(true);
    this.sending.start();
    this.lastEnd = "";
    this.log("info", `purge port ${this.name} is up`);
  }

  private disconnected({ cause, message }: ConnectionEnd): void {
    // An outage gives the same reason at every attempt, and is logged once.
    if (message !== this.lastEnd) this.log("warn", `${this.settings.address}: ${message}`);
    this.lastEnd = message;
    this.outage?.down(cause);
    this.owed.setConnected(false);
  }

  private log(level: LogLevel, message: string): void {
    this.environment.log.log(level, message, { purgePort: this.name });
  }
}
