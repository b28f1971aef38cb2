import type { Overview } from "@quoteguard/protocols/admin/status";
import { type Child, h } from "./dom.ts";
import { micros, plural, whole } from "./format.ts";
import { name, type Tone, tag } from "./widgets.ts";

const MAX_FEEDS_SHOWN = 4;

/** The row of figures under the title bar. */
export function figures({ status, locks, blocks, requests, latency }: Overview): Child {
  const { classes, totals } = status;
  const figure = (label: string, value: string, tone?: Tone | false): HTMLElement =>
    h("div", { key: label, class: tone || undefined }, h("dt", {}, label), h("dd", {}, value));
  const count = (label: string, value: number, tone: Tone): HTMLElement =>
    figure(label, whole(value), value > 0 && tone);
  return [
    figure("Classes live", whole(classes.live)),
    count("Near a limit", classes.near, "warn"),
    count("Blocks", blocks.total + status.orderBlocks.participants, "warn"),
    count("Locks", locks.total, "bad"),
    count("Requests", requests.total + status.orderBlocks.requests, "bad"),
    totals !== null && [
      figure("Executions / s", whole(latency.at(-1)?.executions ?? 0)),
      figure("Trips", whole(totals.trips)),
      figure("Late fills", whole(totals.lateExecutions)),
    ],
    figure("p99, 1 min", status.latency.count === 0 ? "–" : micros(status.latency.p99)),
  ];
}

/** The journal and the feeds, in the title bar. Feeds that are down come first, so none is ever left out for one that is up. */
export function lamps({ status: { journal, feeds, purgePorts, cluster }, phases }: Overview): Child {
  const lamp = (label: Child, up: boolean, state: string): HTMLElement =>
    h("li", {}, label, " ", tag(up ? "good" : "bad", state));
  const shown = feeds.toSorted((a, b) => Number(a.state === "up") - Number(b.state === "up")).slice(0, MAX_FEEDS_SHOWN);
  const portsUp = purgePorts.filter(({ state }) => state === "up").length;
  return [
    lamp("Journal", journal.healthy, journal.healthy ? "writing" : "failing"),
    cluster !== null && lamp(["Cluster node ", name(cluster.node)], cluster.state === "up", cluster.state),
    shown.map((feed) => lamp(["Feed ", name(feed.name)], feed.state === "up", feed.state)),
    feeds.length > shown.length && h("li", {}, `and ${feeds.length - shown.length} more feeds`),
    purgePorts.length > 0 &&
      lamp("Purge ports", portsUp === purgePorts.length, `${portsUp} of ${purgePorts.length} up`),
    phases.phase !== "open" && h("li", {}, "Market ", tag("warn", phases.phase)),
    phases.classes.total > 0 &&
      h(
        "li",
        { title: phases.classes.items.map((item) => `${item.class} ${item.phase}`).join(", ") },
        tag("warn", `${plural(phases.classes.total, "class", "classes")} not ${phases.phase}`),
      ),
  ];
}
