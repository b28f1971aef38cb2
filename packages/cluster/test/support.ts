import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { jetstreamManager } from "@nats-io/jetstream";
import { connect as connectNats } from "@nats-io/transport-node";
import { Fold } from "@quoteguard/core/rules/multi-trigger/cluster/fold";
import { onTestFinished, vi } from "vitest";
import { adminOf } from "../../admin/test/http.ts";
import { fill, runCli, startServe, tempDir } from "../../daemon/test/serve/harness.ts";
import { natsServers } from "./nats-server.ts";

/** Asks less often than the harness does, and for longer, since several daemons and brokers share the machine. */
export const until = (condition) => vi.waitUntil(condition, { timeout: 90_000, interval: 50 });

export async function startNats(count = 1, args = []) {
  const servers = await natsServers(count, args);
  onTestFinished(() => Promise.all(servers.map((server) => server.destroy())));
  await Promise.all(servers.map((server) => server.start()));
  return servers;
}

/** The arguments that give a server this configuration file. */
export function natsConfig(text) {
  const path = join(tempDir(), "nats.conf");
  writeFileSync(path, `${text}\n`);
  return ["-c", path];
}

export async function managerOf(servers) {
  const connection = await connectNats({ servers: servers.map(({ url }) => url) });
  onTestFinished(() => connection.close());
  return jetstreamManager(connection, { checkAPI: false, timeout: 30_000 });
}

/** The entries of a stream that is too short to have dropped any, without the repeats. */
export async function foldedEntries(servers) {
  const { streams } = await managerOf(servers);
  const { last_seq: last } = (await streams.info("quoteguard")).state;
  const messages = await Promise.all(
    Array.from({ length: last }, (_, index) => streams.getMessage("quoteguard", { seq: index + 1 })),
  );
  const batches = messages.filter(({ subject }) => subject === "quoteguard.entries").map((message) => message.json());
  const fold = new Fold();
  return batches.flatMap((batch) => batch.entries.filter((entry) => fold.take(batch, entry)));
}

/**
 * Stands before a server. While it is cut it loses every byte and closes nothing, as a broken network does. `rewrite`
 * changes the server's replies, and must keep their length.
 */
export async function startProxy({ port }) {
  const sockets = new Set();
  const proxy = { isCut: false, losesReplies: false, rewrite: (text) => text, connectedMs: [] };
  const server = createServer((near) => {
    proxy.connectedMs.push(performance.now());
    const far = connect(port, "127.0.0.1");
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      let isBroken = false;
      sockets.add(from.setNoDelay(true));
      from.on("data", (bytes) => {
        isBroken ||= proxy.isCut || (proxy.losesReplies && from === far);
        if (!isBroken) to.write(from === far ? Buffer.from(proxy.rewrite(bytes.toString("latin1")), "latin1") : bytes);
      });
      from.on("error", () => {}).on("close", () => to.destroy());
    }
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return Object.assign(proxy, { url: `nats://127.0.0.1:${server.address().port}` });
}

export const groupsWith = (triggers) => ({
  ACME: { badges: ["MM01", "MM02"], multiTrigger: { periodMs: 30_000, triggers }, clearingFirm: "CLR1" },
});

/** An execution that trips its class, which is one trigger. */
export const trip = (root, badge = "MM01") => fill(101, { badge, series: `${root}301220C00500000` });

/** A daemon of the cluster with its `engine` logged in. By default the second trigger locks ACME. */
export async function startNode(node, servers, { cluster, dir, env, isUp = true, ...rest } = {}) {
  const config = {
    groups: groupsWith(1),
    watchdogMs: 10_000,
    ...rest,
    cluster: { servers: servers.map(({ url }) => url), node, timeoutMs: 10_000, ...cluster },
  };
  const daemon = await startServe(config, { dir, env });
  const admin = adminOf(daemon, "ops");
  const member = Object.assign(daemon, {
    config,
    admin,
    engine: await daemon.login("engine"),
    cluster: async () => (await admin.read("status")).cluster,
    group: async (name = "ACME") => (await admin.read("groups")).items.find(({ group }) => group === name),
    reaches: (state) => until(async () => (await member.cluster()).state === state),
    act: (type, body = { group: "ACME" }) => admin.post(`/api/${type}`, body),
    /** The engine's next notifications, in brief. */
    async hears(count) {
      await member.engine.waitFor(() => member.engine.inbox.length >= count);
      return brief(member.engine.inbox.splice(0, count));
    },
    async exported() {
      const { stdout } = await runCli(["journal", "export", daemon.dataDir]);
      return stdout.trim().split("\n").map(JSON.parse);
    },
  });
  if (isUp) await member.reaches("up");
  return member;
}

export function brief(notifications) {
  return notifications.map(({ type, badge, group, class: name, reasons, reason, notice, message }) =>
    [type, badge ?? group, name, reasons?.join() ?? reason ?? notice ?? message].filter(Boolean).join(" "),
  );
}

export const lockedBy = (reason) => [`purge MM01 * ${reason}`, `purge MM02 * ${reason}`, `clearing ACME ${reason}`];
export const REENTERED = ["reentry MM01 *", "reentry MM02 *", "clearing ACME reentry"];

/** Resolves once every daemon is up, has sent all its entries, and has taken in all the others'. */
export async function settled(nodes, position) {
  await until(async () => {
    const all = await Promise.all(nodes.map((node) => node.cluster()));
    return all.every((each) => each.state === "up" && each.unsent === 0 && each.position === position);
  });
}
