import { MessageChannel } from "node:worker_threads";
import { Intake } from "@quoteguard/core/intake/intake";
import { Space } from "@quoteguard/core/records/directory";
import { RelayCode } from "@quoteguard/core/records/relay";
import { Reason } from "@quoteguard/core/records/verdict";
import { readNews } from "@quoteguard/feed-adapter/purge-ports/news-reader";
import { Router } from "@quoteguard/feed-adapter/router";
import { createNewsRing } from "@quoteguard/purge-notifier/exchanges/news-writer";
import { createHistory, HistoryReader } from "@quoteguard/purge-notifier/history";
import { createLatencyCounts } from "@quoteguard/purge-notifier/latency";
import { stepAll } from "@quoteguard/sharedarraybuffer-ring";
import { expect, test } from "vitest";
import { daemonStages } from "../../src/notifier-host.ts";
import { createWiring } from "../../src/pipeline/wiring.ts";
import { until } from "../serve/harness.ts";

test("the notifier waits for no reader of the purge ports' news, and a late one gets it all in order", async () => {
  const { sequencer } = new Intake({ thresholds: { periodMs: 1000, volume: 100 } });
  const wiring = createWiring({ shards: 1, layout: "inline" });
  const [news, history] = [createNewsRing(wiring.notifierBell), createHistory(16)];
  const stages = [
    new Router(sequencer.batch, wiring),
    ...daemonStages({
      ...{ wiring, history, latency: createLatencyCounts(), heartbeats: new SharedArrayBuffer(4) },
      exchanges: { badges: ["MM01", "idle"], graceMs: false, news },
      feed: new MessageChannel().port1,
    }),
  ];
  const [listed, other] = ["mm01", "MM02"].map((name) => sequencer.name(Space.Badge, name));
  const names = Array.from({ length: 600 }, (_, index) => `C${index}X`);
  sequencer.advance(1_800_000_000, 7);
  sequencer.relay(RelayCode.Heartbeat);
  for (const name of names) {
    const optionsClass = sequencer.optionsClass(name);
    for (const badge of [listed, other]) sequencer.purge(badge, optionsClass, Reason.Request, true);
    sequencer.reenter(listed, optionsClass);
  }
  while (stepAll(stages) > 0);
  expect(new HistoryReader(history).next).toBe(3 * names.length + 1);

  const heard = [];
  void readNews(news, (each) => each.type === "class" || heard.push(each));
  const purged = { type: "purged", seconds: 1_800_000_000, nanos: 7, badge: "MM01", blocks: true, beginsBlock: true };
  await until(() => stepAll(stages) === 0 && !stages.some((stage) => stage.needsPolling) && heard.length > 1202);
  expect(heard.slice(1)).toEqual([
    { type: "standing", badge: "IDLE", isHeld: false, except: [] },
    { type: "live" },
    ...names.flatMap((name, index) => [
      { ...purged, seq: 3 * index + 1, class: name },
      { type: "standing", badge: "MM01", isHeld: true, except: [name] },
    ]),
  ]);
});
