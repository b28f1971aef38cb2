import { once } from "node:events";
import { createServer } from "node:net";
import { parseWith } from "@quoteguard/config/parse-with";
import { upstreamSchema } from "@quoteguard/config/schemas/upstream";
import { onTestFinished, vi } from "vitest";
import { UpstreamFeed } from "../../src/upstream/upstream-feed.ts";

export const until = (check) => vi.waitFor(check, { timeout: 30_000, interval: 10 });

/** A loopback server that is closed, with its connections, when the test ends. */
export async function listen(accept, create = createServer) {
  const sockets = new Set();
  const server = create((socket) => {
    sockets.add(socket.setNoDelay().on("error", () => {}));
    accept(socket);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const cut = () => {
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => {
    cut();
    server.close();
  });
  return { address: `127.0.0.1:${server.address().port}`, cut };
}

/** Runs a feed into a sink that keeps what it is given. */
export function startFeed(settings, dataDir, { fix, sync = async () => {} } = {}) {
  const run = { events: [], states: [], alarms: [], logs: [] };
  const sink = {
    submit: (event) => run.events.push(event),
    purge: (badge, reason) => run.events.push({ badge, reason }),
    bindRoot: (root, underlying) => run.events.push({ root, underlying }),
    setState: (state) => run.states.push(state),
    alarm: (message) => run.alarms.push(message),
    log: (_, message) => run.logs.push(message),
    sync,
  };
  const { test } = parseWith(upstreamSchema, { test: { timeoutMs: 30_000, ...settings } });
  const feed = new UpstreamFeed("test", test, { dataDir, baseDir: dataDir, fix }, sink);
  onTestFinished(() => feed.stop());
  return Object.assign(run, {
    stop: () => feed.stop(),
    /** Each event in a word: a fill's id, starred if it is a resend, or a purge's reason. */
    told: () => run.events.map(({ id, resend, reason, type }) => (id ? `${id}${resend ? "*" : ""}` : (reason ?? type))),
  });
}
