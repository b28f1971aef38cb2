import { once } from "node:events";
import type { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { AckPolicy, jetstreamManager, StorageType } from "@nats-io/jetstream";
import { connect, createInbox } from "@nats-io/transport-node";
import { type DaemonProcess, startDaemonProcess } from "@quoteguard/cli/bench/daemon-process";
import { clusterSchema } from "@quoteguard/config/schemas/cluster";
import { connectTo } from "@quoteguard/feed-adapter/net/address";
import { natsServers } from "../../packages/cluster/test/nats-server.ts";
import { median } from "./support/figures.ts";
import { CLI } from "./wire/sweeper.ts";

export interface ClusterFigures {
  /** From sending one daemon the execution that exceeds Multi-Trigger, to reading the purge from another. */
  remotePurgeP50Us: number;
  /** From a publish to its delivery on another connection, with the same broker and the same kind of stream. */
  jetStreamP50Us: number;
  remotePurgeVsJetStream: number;
  /** The part of a remote purge that comes after the first daemon's own subscriber has read the trigger. */
  afterTriggerP50Us: number;
  afterTriggerVsJetStream: number;
  /** From sending an execution that trips, to reading its class's purge from the same daemon. */
  localPurgeP50Us: number;
  localPurgeAloneP50Us: number;
  localPurgeVsAlone: number;
}

const SETTINGS = {
  thresholds: { periodMs: 30_000, volume: 100 },
  groups: { ACME: { badges: ["MM01"], multiTrigger: { periodMs: 30_000, triggers: 1 } } },
};
const tripIn = (root: string): string =>
  `${JSON.stringify({ badge: "MM01", series: `${root}301220C00500000`, side: "buy", quantity: 101 })}\n`;
const [FIRST_TRIP, SECOND_TRIP] = ["SPY", "QQQ"].map(tripIn);
const STAFF_REENTER = `${JSON.stringify({ type: "staff-reenter", group: "ACME" })}\n`;
const [TRIPPED, LOCKED, REENTERED] = ['["volume"]', '["multi-trigger"]', '"reentry"'];
/** About the size of a trigger and its lock. */
const BARE_MESSAGE = "x".repeat(400);
/** Before every timed step on either side, so that each starts with all threads at rest. */
const REST_MS = 2;

/** Takes one sample of each figure in turn, after a warm-up of a fifth as many. The broker is one server on loopback. */
export async function measureCluster(samples = 5000): Promise<ClusterFigures> {
  const [server] = await natsServers(1);
  await server.start();
  const closers: (() => unknown)[] = [() => server.destroy()];
  try {
    const start = async (node?: string): Promise<DaemonProcess> => {
      const cluster = node === undefined ? undefined : clusterSchema.parse({ servers: [server.url], node });
      const daemon = await startDaemonProcess(CLI, { ...SETTINGS, cluster });
      closers.unshift(() => daemon.stop());
      return daemon;
    };
    const daemons = [await start("a"), await start(), await start("b")];
    const [a, alone, b] = await Promise.all(daemons.map((daemon) => Client.of(daemon, "feed")));
    const [staff, aloneStaff] = await Promise.all(daemons.slice(0, 2).map((daemon) => Client.of(daemon, "staff")));
    const bare = await startBare(server.url, closers);

    const times: Record<"remote" | "afterTrigger" | "bare" | "local" | "alone", number>[] = [];
    const warmUp = Math.ceil(samples / 5);
    while (times.length < warmUp + samples) {
      const local = await timed(() => a.send(FIRST_TRIP).read(TRIPPED));
      const [triggered, purged] = [a.read(TRIPPED), b.read(LOCKED)];
      const remote = await timed(() => {
        a.send(SECOND_TRIP);
        return purged;
      });
      const afterTrigger = ((await purged) - (await triggered)) * 1000;
      await Promise.all([staff.send(STAFF_REENTER).read(REENTERED), a.read(REENTERED), b.read(REENTERED)]);
      const single = await timed(() => alone.send(FIRST_TRIP).read(TRIPPED));
      await timed(() => alone.send(SECOND_TRIP).read(LOCKED));
      await Promise.all([aloneStaff.send(STAFF_REENTER).read(REENTERED), alone.read(REENTERED)]);
      times.push({ local, remote, afterTrigger, alone: single, bare: await timed(bare) });
    }
    const p50 = (name: keyof (typeof times)[0]): number => median(times.slice(warmUp).map((each) => each[name]));
    return {
      remotePurgeP50Us: p50("remote"),
      jetStreamP50Us: p50("bare"),
      remotePurgeVsJetStream: p50("remote") / p50("bare"),
      afterTriggerP50Us: p50("afterTrigger"),
      afterTriggerVsJetStream: p50("afterTrigger") / p50("bare"),
      localPurgeP50Us: p50("local"),
      localPurgeAloneP50Us: p50("alone"),
      localPurgeVsAlone: p50("local") / p50("alone"),
    };
  } finally {
    for (const close of closers) await close();
  }
}

/** `step` resolves with the moment at which it ended. Returns microseconds. */
async function timed(step: () => Promise<number>): Promise<number> {
  await sleep(REST_MS);
  const startMs = performance.now();
  return ((await step()) - startMs) * 1000;
}

async function startBare(url: string, closers: (() => unknown)[]): Promise<() => Promise<number>> {
  const options = { servers: url, noAsyncTraces: true };
  const [publisher, subscriber] = await Promise.all([connect(options), connect(options)]);
  closers.unshift(() => Promise.all([publisher.close(), subscriber.close()]));
  let delivered = (_atMs: number): void => {};
  const inbox = createInbox();
  subscriber.subscribe(inbox, { callback: () => delivered(performance.now()) });
  await subscriber.flush();
  const manager = await jetstreamManager(publisher);
  await manager.streams.add({ name: "bare", subjects: ["bare"], storage: StorageType.File });
  await manager.consumers.add("bare", { deliver_subject: inbox, ack_policy: AckPolicy.None, mem_storage: true });
  const client = manager.jetstream();
  return () =>
    new Promise((resolve, reject) => {
      delivered = resolve;
      client.publish("bare", BARE_MESSAGE).catch(reject);
    });
}

/** Of the JSON Lines port. It only looks for a piece of text, to add as little as it can. */
class Client {
  private unread = "";
  private awaited: { text: string; arrived(atMs: number): void } | undefined;

  static async of({ addresses, password }: DaemonProcess, user: string): Promise<Client> {
    const socket = connectTo(addresses.lines);
    await once(socket, "connect");
    const client = new Client(socket);
    await client.send(`${JSON.stringify({ type: "login", user, password })}\n`).read("login-accepted");
    return client;
  }

  private constructor(private readonly socket: Socket) {
    // The daemon is killed at the end.
    socket.on("error", () => {});
    socket.setEncoding("latin1").on("data", (text: string) => {
      this.unread += text;
      this.look();
    });
  }

  send(line: string): this {
    this.socket.write(line);
    return this;
  }

  read(text: string): Promise<number> {
    return new Promise((arrived) => {
      this.awaited = { text, arrived };
      this.look();
    });
  }

  private look(): void {
    const { awaited, unread } = this;
    const at = awaited === undefined ? -1 : unread.indexOf(awaited.text);
    if (awaited === undefined || at < 0) return;
    awaited.arrived(performance.now());
    this.unread = unread.slice(at + awaited.text.length);
    this.awaited = undefined;
  }
}
