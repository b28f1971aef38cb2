import { setTimeout as sleep } from "node:timers/promises";
import type { Delivery } from "@quoteguard/core/model/delivery";
import { formatInstant } from "@quoteguard/core/model/time/instant";
import { TimeZone } from "@quoteguard/core/model/time/time-zone";
import type { Purged, PurgeNews, Standing } from "@quoteguard/core/records/purge-news";
import type { PurgePortStatus } from "@quoteguard/protocols/admin/purge-ports";
import { LiveClock } from "../ports/live-clock.ts";
import { RationedLog } from "../ports/rationed-log.ts";
import type { Reporter } from "../ports/reporter.ts";
import type { UpstreamSettings } from "../upstream/settings.ts";
import { DeliveryLog, identityOf, readDeliveries } from "./delivery-log.ts";
import { InTurns } from "./in-turns.ts";
import { PurgePort } from "./purge-port.ts";
import type { PurgePortSettings } from "./settings.ts";

export const TICK_MS = 20;
const SAVE_MS = 1000;
/** How long a stop waits for the last acknowledgements. */
const FAREWELL_MS = 1000;

export interface PurgePortsSettings {
  ports: Record<string, PurgePortSettings>;
  upstream: UpstreamSettings;
  /** How long a purge that sets no block is repeated. */
  graceMs: number;
  dataDir: string;
  baseDir: string;
  timeZone: string | undefined;
}

/** Hands each purge to the ports that list its badge. After a restart it takes up what the last run still owed. */
export class PurgePorts {
  private readonly ports: PurgePort[];
  private readonly deliveries: DeliveryLog;
  private readonly writing: InTurns = new InTurns(() => this.deliveries.flush());
  private readonly log: RationedLog;
  private readonly clock: LiveClock = new LiveClock();
  private readonly classes: string[] = [];
  /** By port, badge and class: the `seq` of the latest purge that came from the port's exchange and began a block. */
  private readonly mirrored = new Map<string, number>();
  /** Until the journal has been read back: the deliveries that the last run recorded. */
  private recorded: Set<string> | undefined = new Set();
  private logProblem: string | undefined;
  private savedMs = 0;

  /** @param progressed is called all through a long job, as when one re-entry or answer settles thousands of purges */
  constructor(
    private readonly settings: PurgePortsSettings,
    private readonly reporter: Reporter,
    private readonly progressed: () => void = () => {},
  ) {
    const { clock } = this;
    this.log = new RationedLog(reporter.log);
    this.deliveries = new DeliveryLog(settings.dataDir, (cause) => this.reportLog(cause));
    const environment = {
      ...settings,
      zone: new TimeZone(settings.timeZone),
      problem: reporter.problem,
      log: this.log,
      record: (delivery: Delivery): void => this.record(delivery),
      stamp(): string {
        clock.tick();
        return formatInstant({ seconds: clock.seconds >>> 0, nanos: clock.nanos });
      },
    };
    this.ports = Object.entries(settings.ports).map(([name, port]) => new PurgePort(name, port, environment));
  }

  get status(): PurgePortStatus[] {
    return this.ports.map((port) => port.status);
  }

  /** Call it before any news. Without the last run's records, the journal still shows most of what is owed. */
  async restore(): Promise<void> {
    const deliveries = await readDeliveries(this.settings.dataDir).catch(({ message }: Error) => {
      this.reportLog(message);
      return [];
    });
    this.recorded = new Set(deliveries.map(identityOf));
    for (const delivery of deliveries.filter(({ state }) => state === "pending")) {
      const port = this.portsOf(delivery.badge).find(({ name }) => name === delivery.port);
      if (port !== undefined) this.owe(port, delivery);
    }
  }

  take(news: PurgeNews): void {
    if (news.type === "purged") this.purge(news);
    else if (news.type === "standing") this.keepOnly(news);
    else if (news.type === "class") this.classes.push(news.name);
    else this.goLive();
  }

  /** Call it every `TICK_MS`. */
  tick(): void {
    for (const port of this.ports) port.tick();
    this.writing.start();
    if (performance.now() - this.savedMs < SAVE_MS) return;
    this.savedMs = performance.now();
    for (const port of this.ports) port.save();
  }

  async stop(): Promise<void> {
    const deadlineMs = performance.now() + FAREWELL_MS;
    do await sleep(TICK_MS);
    while (performance.now() < deadlineMs && this.ports.some(({ state, owed }) => state === "up" && owed.size > 0));
    for (const port of this.ports) port.stop();
    while (this.deliveries.flush()) this.progressed();
  }

  private goLive(): void {
    this.recorded = undefined;
    for (const port of this.ports) port.start();
  }

  private purge(purge: Purged): void {
    const { seq, badge, class: name, blocks, again } = purge;
    const time = formatInstant(purge);
    // The two threads' clocks may differ by a millisecond, and no record should show a purge sent before its time.
    this.clock.tick();
    this.clock.moveTo(purge.seconds | 0, purge.nanos);
    const reporting = this.portsAtSourceOf(purge);
    for (const port of this.portsOf(badge)) {
      const delivery: Delivery = {
        seq,
        time,
        port: port.name,
        badge,
        class: name,
        blocks,
        again,
        state: "pending",
        attempts: 0,
      };
      const [key, keyOfAll] = [name, "*"].map((each) => [port.name, badge, each].join("\n"));
      if (reporting.includes(port) && purge.beginsBlock) this.mirrored.set(key, seq);
      // A purge of every class is sent again for one class alone, once another has re-entered.
      const wouldReturn = again && (this.mirrored.get(key) === seq || this.mirrored.get(keyOfAll) === seq);
      if (this.recorded?.has(identityOf(delivery))) continue;
      if (reporting.includes(port)) this.record({ ...delivery, state: "from-exchange" });
      else if (!wouldReturn) this.owe(port, delivery);
    }
  }

  /**
   * The ports that must not be sent a purge which an upstream feed has mirrored. Those at its exchange have the feed's name
   * or address, or else speak SQF. If none can be told, or the block stood already, it may be an echo through any of them.
   */
  private portsAtSourceOf({ badge, reportedBy, blocks, beginsBlock }: Purged): PurgePort[] {
    const source = Object.entries(this.settings.upstream).find(([name]) => reportedBy === `upstream.${name}`);
    if (source === undefined) return [];
    const [feed, { address }] = source;
    const all = this.portsOf(badge);
    if (blocks && !beginsBlock) return all;
    const named = all.filter(({ name, settings }) => name === feed || settings.address === address);
    const overSqf = all.filter(({ settings }) => settings.protocol === "sqf");
    return [named, overSqf].find((ports) => ports.length > 0) ?? all;
  }

  private owe(port: PurgePort, delivery: Delivery): void {
    const ageMs = this.recorded === undefined ? 0 : Math.max(Date.now() - Date.parse(delivery.time), 0);
    const forMs = delivery.blocks ? Infinity : this.settings.graceMs - ageMs;
    if (forMs > 0) port.owed.add(delivery, forMs);
    else this.record({ ...delivery, state: "expired" });
  }

  private keepOnly(standing: Standing): void {
    for (const port of this.portsOf(standing.badge))
      port.owed.keepOnly(standing, this.classes, this.recorded === undefined);
  }

  private portsOf(badge: string): PurgePort[] {
    return this.ports.filter((port) => port.lists(badge));
  }

  private record(delivery: Delivery): void {
    this.deliveries.record(delivery);
    this.progressed();
    const { port, seq, badge, class: name, state, refusal } = delivery;
    const fields = { purgePort: port, seq, badge, class: name, refusal };
    if (state === "expired") this.log.log("error", "a purge that set no block was never acknowledged", fields);
    else if (state === "pending" && refusal !== undefined) this.log.log("error", "a purge was refused", fields);
  }

  private reportLog(cause: string | undefined): void {
    if (cause === this.logProblem) return;
    this.logProblem = cause;
    this.reporter.problem("purge-records", cause);
    if (cause !== undefined) this.reporter.log("error", cause);
  }
}
