import type { ClusterMember, ClusterStatus } from "@quoteguard/protocols/admin/status";
import { h, patch } from "./dom.ts";
import { whole } from "./format.ts";
import { name, Panel, table, tag } from "./widgets.ts";

/** Hidden for a daemon on its own. */
export class ClusterPanel extends Panel {
  constructor() {
    super("cluster", "Cluster");
  }

  show(cluster: ClusterStatus | null): void {
    this.element.hidden = cluster === null;
    if (cluster === null) return;
    const rows = cluster.members.map((member) => row(member, cluster));
    patch(this.note, `at entry ${whole(cluster.position)}`);
    patch(this.body, table(["Node", "State", "Lag", "Unsent", "Clock"], rows));
  }
}

function row(member: ClusterMember, cluster: ClusterStatus): HTMLElement {
  const { node, state, lag, unsent, skewMs, sameSettings, splitClasses } = member;
  const isSelf = node === cluster.node;
  return h(
    "tr",
    { key: node },
    h("th", { scope: "row" }, name(node), isSelf && h("small", {}, "this daemon")),
    h(
      "td",
      {},
      tag(state === "up" ? "good" : "bad", state),
      !sameSettings && [" ", tag("bad", "settings differ")],
      splitClasses > 0 && [" ", tag("bad", `split classes: ${whole(splitClasses)}`)],
    ),
    h("td", {}, whole(lag)),
    h("td", {}, whole(unsent)),
    h("td", {}, isSelf ? "–" : `${skewMs > 0 ? "+" : ""}${whole(skewMs)} ms`),
  );
}
