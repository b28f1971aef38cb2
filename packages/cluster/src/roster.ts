import { createHash } from "node:crypto";
import type { Settings } from "@quoteguard/core/model/settings";
import { foldName } from "@quoteguard/core/records/directory";
import type { Reporter } from "@quoteguard/feed-adapter/ports/reporter";
import type { ClusterMember } from "@quoteguard/protocols/admin/status";
import type { Presence } from "./messages.ts";
import { SplitClasses } from "./split-classes.ts";

const SILENT_AFTER_MS = 3000;
const FORGOTTEN_AFTER_MS = 86_400_000;
const MAX_MEMBERS = 256;
/** With more groups a difference is still found, but may not be named. */
const MAX_NAMED_GROUPS = 100;

export type GroupDigests = Pick<Presence, "settings" | "groups">;

/** What must be the same everywhere: who is in each group, and its Multi-Trigger setting. */
export function digestGroups(groups: Settings["groups"] = {}): GroupDigests {
  const digest = (value: unknown): string =>
    createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 12);
  const each = Object.entries(groups)
    .map(([name, { badges, multiTrigger }]): [string, string] => [
      foldName(name),
      digest([badges.map(foldName).sort(), multiTrigger?.periodMs, multiTrigger?.triggers]),
    ])
    .sort(([a], [b]) => (a < b ? -1 : 1));
  return { settings: digest(each), groups: each.slice(0, MAX_NAMED_GROUPS) };
}

interface Heard {
  presence: Presence;
  /** By this daemon's clock. */
  atMs: number;
}

/** The other daemons, as they describe themselves. It decides nothing. */
export class Roster {
  private readonly others = new Map<string, Heard>();
  private namesakeAtMs = -Infinity;
  private readonly raised = new Map<string, string | undefined>();

  private readonly split: SplitClasses;

  constructor(private readonly reporter: Reporter) {
    this.split = new SplitClasses(reporter);
  }

  hear(presence: Presence, self: Presence): void {
    const { node } = presence;
    if (presence.run === self.run) return;
    if (node === self.node) this.namesakeAtMs = self.timeMs;
    else if (presence.isLeaving) this.forget(node);
    else if (this.others.has(node) || this.others.size < MAX_MEMBERS) {
      this.others.set(node, { presence, atMs: self.timeMs });
      this.split.noteOther(node, presence.counted, self.timeMs);
    }
  }

  /** Raises or clears the alarms, and returns all members with this one first. */
  review(self: Presence): ClusterMember[] {
    for (const [node, { atMs }] of this.others) if (self.timeMs - atMs > FORGOTTEN_AFTER_MS) this.forget(node);
    this.split.expire(self.timeMs);
    this.split.noteOwn(self.counted, self.timeMs);
    const others = [...this.others.values()].sort((a, b) => (a.presence.node < b.presence.node ? -1 : 1));
    const all = [{ presence: self, atMs: self.timeMs }, ...others];
    const furthest = Math.max(...all.map(({ presence }) => presence.position));
    const members = all.map(
      ({ presence, atMs }): ClusterMember => ({
        node: presence.node,
        state: self.timeMs - atMs > SILENT_AFTER_MS ? "silent" : "up",
        lag: furthest - presence.position,
        unsent: presence.unsent,
        heardMsAgo: Math.round(self.timeMs - atMs),
        skewMs: Math.round(presence.timeMs - atMs) || 0,
        sameSettings: presence.settings === self.settings,
        splitClasses: this.split.countWith(presence.node),
      }),
    );
    const differing = all.filter((_, index) => members[index].state === "up" && !members[index].sameSettings);
    this.reviewSettings(differing, self);
    const hasNamesake = self.timeMs - this.namesakeAtMs <= SILENT_AFTER_MS;
    this.raise(
      "cluster-node",
      hasNamesake ? `another daemon also calls itself ${self.node}: change cluster.node` : undefined,
    );
    return members;
  }

  private forget(node: string): void {
    this.others.delete(node);
    this.split.forget(node);
  }

  /** The groups are named only in the log, since health can be read without a login. */
  private reviewSettings(differing: Heard[], self: Presence): void {
    const nodes = differing.map(({ presence }) => presence.node).join(", ");
    const groups = new Set(differing.flatMap(({ presence }) => differences(presence, self)));
    const message = `the group settings of ${nodes} differ from this daemon's: Multi-Trigger is not the same everywhere`;
    this.raise("cluster-settings", nodes === "" ? undefined : message, { groups: [...groups] });
  }

  private raise(name: string, message: string | undefined, fields?: Record<string, unknown>): void {
    if (this.raised.get(name) === message) return;
    this.raised.set(name, message);
    this.reporter.problem(name, message);
    if (message === undefined) this.reporter.log("info", `the problem ${name} is over`);
    else this.reporter.log("error", message, fields);
  }
}

function differences(a: GroupDigests, b: GroupDigests): string[] {
  const [first, second] = [new Map(a.groups), new Map(b.groups)];
  return [...first.keys(), ...second.keys()].filter((name) => first.get(name) !== second.get(name));
}
