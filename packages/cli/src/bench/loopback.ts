import { once } from "node:events";
import { connectClient } from "@quoteguard/client/client";
import type { Client } from "@quoteguard/client/client-types";
import type { ThreadOptions } from "@quoteguard/config/thread-options";
import { LOCKED_BADGE, LOCKED_GROUP } from "@quoteguard/daemon/rehearsal/names";
import { SqfFeed } from "@quoteguard/daemon/rehearsal/sqf-feed";
import { connectTo } from "@quoteguard/feed-adapter/net/address";
import { PurgeCode } from "@quoteguard/protocols/sqf/codes";
import { newHistogram } from "@quoteguard/purge-notifier/latency";
import type { Histogram } from "hdr-histogram-js";
import { type DaemonProcess, startDaemonProcess } from "./daemon-process.ts";
import type { Target } from "./load.ts";
import { CLASSES, MARKET_SETTINGS } from "./market.ts";

/** A load beyond what the daemon can take must not be cut off for reading its replies late. */
const BACKLOG_BYTES = 2 ** 28;

export function connectStaff({ addresses, password }: DaemonProcess): Promise<Client> {
  return connectClient({
    address: addresses.lines,
    user: "staff",
    password,
    timeoutMs: 30_000,
    onNotification(): void {},
    onPullQuotes(): void {},
  });
}

/** A daemon with its journal on, fed over SQF, with staff on the JSON Lines port to lift the locks. */
export class Loopback implements Target {
  readonly measures = "from a sweep's executions to its purge at the sender, over SQF with the journal on";
  readonly quote: SqfFeed["quote"];
  readonly fill: SqfFeed["fill"];
  private latency: Histogram = newHistogram();
  private dueMs = 0;
  /** When each sweep was due. Their purges come in the same order. */
  private readonly sweeps: number[] = [];
  private purges = 0;

  static async start(cli: string, threads: ThreadOptions): Promise<Loopback> {
    const daemon = await startDaemonProcess(cli, {
      ...MARKET_SETTINGS,
      threads,
      limits: { backlogBytes: BACKLOG_BYTES },
    });
    const feed = await SqfFeed.start(connectTo(daemon.addresses.sqf), daemon.password, CLASSES);
    return new Loopback(daemon, feed, await connectStaff(daemon));
  }

  private constructor(
    private readonly daemon: DaemonProcess,
    private readonly feed: SqfFeed,
    private readonly staff: Client,
  ) {
    this.quote = feed.quote.bind(feed);
    this.fill = feed.fill.bind(feed);
    feed.onPurge = (code: number, badgeKey: number): void => {
      if (code === PurgeCode.automaticKillSwitch) staff.send({ type: "staff-reenter", group: LOCKED_GROUP });
      if (badgeKey === feed.badgeKeys[LOCKED_BADGE] || this.purges++ >= this.sweeps.length) return;
      this.latency.recordValue(Math.round((performance.now() - this.sweeps[this.purges - 1]) * 1e6));
    };
  }

  due(ms: number): void {
    this.dueMs = ms;
  }

  /** The locked group's sweeps are not timed: those that come during a lock have no purge. */
  swept(badge: number): void {
    if (badge !== LOCKED_BADGE) this.sweeps.push(this.dueMs);
  }

  locked(): void {}

  flush(): Promise<unknown> | undefined {
    const { socket } = this.feed;
    this.feed.flush();
    return socket.writableNeedDrain ? Promise.race([once(socket, "drain"), this.daemon.ended]) : undefined;
  }

  async settle(): Promise<Histogram> {
    await Promise.race([this.feed.settle(), this.daemon.ended]);
    if (this.purges !== this.sweeps.length)
      throw new Error(`${this.sweeps.length} sweeps brought ${this.purges} purges`);
    const { latency } = this;
    this.latency = newHistogram();
    this.sweeps.length = 0;
    this.purges = 0;
    return latency;
  }

  async close(): Promise<void> {
    this.feed.onPurge = (): void => {};
    this.feed.close();
    await this.staff.close();
    await this.daemon.stop();
  }
}
