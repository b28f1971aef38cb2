import { once } from "node:events";
import { createServer } from "node:net";
import { parseWith } from "@quoteguard/config/parse-with";
import { upstreamSchema } from "@quoteguard/config/schemas/upstream";
import { formatPrice } from "@quoteguard/core/model/price";
import { Space } from "@quoteguard/core/records/directory";
import { Flag, Id } from "@quoteguard/core/records/layout";
import { seriesName } from "@quoteguard/core/records/series-key";
import { Reason } from "@quoteguard/core/records/verdict";
import { createWiring } from "@quoteguard/daemon/pipeline/wiring";
import { onTestFinished, vi } from "vitest";
import { Feed } from "../../src/ports/feed.ts";
import { UpstreamFeed } from "../../src/upstream/upstream-feed.ts";

export const until = (check) => vi.waitFor(check, { timeout: 30_000, interval: 10 });

export function moveToTomorrow() {
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 25 * 3600_000 });
  onTestFinished(() => vi.useRealTimers());
}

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

const REASONS = { [Reason.Fault]: "fault", [Reason.FeedLost]: "feed-lost", [Reason.Disconnect]: "disconnect" };

/** The real intake, with no stage behind it. `events` are the fills, purges and re-entries that it has written. */
export function createIntake() {
  const run = { events: [], states: [], alarms: [], logs: [], problems: {} };
  const feed = new Feed(createWiring({ shards: 1, ringCapacity: 2 }), {
    log: (level, message) => (level === "error" ? run.alarms : run.logs).push(message),
    feedState: (_, state) => run.states.push(state),
    problem: (name, message) => Object.assign(run.problems, { [name]: message }),
  });
  const { sequencer } = feed;
  const { directory } = sequencer.state;
  const nameOf = (badge) => directory.names(Space.Badge)[badge];
  const classOf = (id) => (id === Id.All ? "*" : directory.names(Space.Class)[id]);
  feed.flush = () => {
    sequencer.batch.dropBefore(sequencer.batch.end);
    return true;
  };
  sequencer.executionObservers.push((fill) =>
    run.events.push({
      id: fill.id.toString(),
      badge: nameOf(fill.badge),
      series: seriesName(directory, fill.seriesHigh, fill.seriesLow),
      side: fill.flags & Flag.Sell ? "sell" : "buy",
      quantity: fill.quantity,
      price: fill.price === Id.None ? undefined : formatPrice(fill.price),
      ownMs: fill.ownSeconds * 1000 + fill.ownNanos / 1e6,
      resend: (fill.flags & Flag.Resend) !== 0,
    }),
  );
  const [purge, reenter] = [sequencer.purge.bind(sequencer), sequencer.reenter.bind(sequencer)];
  sequencer.purge = (badge, optionsClass, reason, hold) => {
    const asked = { type: "purge", class: classOf(optionsClass), hold };
    run.events.push({ badge: nameOf(badge), ...(reason === Reason.Request ? asked : { reason: REASONS[reason] }) });
    purge(badge, optionsClass, reason, hold);
  };
  sequencer.reenter = (badge, optionsClass) => {
    run.events.push({ type: "reenter", badge: nameOf(badge), class: classOf(optionsClass) });
    reenter(badge, optionsClass);
  };
  return Object.assign(run, {
    feed,
    /** Each event in a word: a fill's id, starred if it is a resend, or a purge's reason. */
    told: () => run.events.map(({ id, resend, reason, type }) => (id ? `${id}${resend ? "*" : ""}` : (reason ?? type))),
  });
}

/** Runs a feed into `createIntake`. */
export function startFeed(settings, dataDir, { fix } = {}) {
  const run = createIntake();
  const { test } = parseWith(upstreamSchema, { test: { timeoutMs: 30_000, ...settings } });
  const environment = { dataDir, baseDir: dataDir, fix, dialerFor: (endpoint) => endpoint };
  const upstream = new UpstreamFeed("test", test, environment, run.feed);
  // Every feed starts as `connecting`.
  run.states.shift();
  const timer = setInterval(() => upstream.watch(performance.now()), 20);
  let isStopped = false;
  const stop = () => {
    clearInterval(timer);
    if (!isStopped) upstream.stop();
    isStopped = true;
  };
  onTestFinished(stop);
  return Object.assign(run, {
    stop,
    /** The journal takes nothing from now on. */
    failJournal() {
      upstream.watch(performance.now());
      upstream.watch(performance.now());
      run.feed.reentryBar = "disk full";
    },
  });
}
