import type { Fill } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import type { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import { MAX_CLASSES } from "@quoteguard/core/model/limits";
import type { Settings } from "@quoteguard/core/model/settings";
import { foldName, Space } from "@quoteguard/core/records/directory";
import { rootOf } from "@quoteguard/core/records/series-key";
import type { GroupClass } from "./messages.ts";

/** A class that goes on trading is told again after this long. */
const REPEAT_SECONDS = 10;

interface Watched {
  name: string;
  /** The classes in which the group has thresholds, or `undefined` for all. */
  classes: Set<string> | undefined;
  /** By class id: the second of its latest execution, and the second at which that was last told. */
  executed: Uint32Array;
  told: Uint32Array;
  hasNews: boolean;
}

/** On the feed thread: the classes in which this daemon counts executions toward a group's thresholds. */
export class CountedClasses {
  /** By group id. */
  private watched = new Map<number, Watched>();
  private isObserving = false;

  constructor(private readonly sequencer: Sequencer) {}

  /** Call it once the sequencer has these groups. Until one has thresholds, executions cost nothing more. */
  watch(groups: Settings["groups"] = {}): void {
    const { state, executionObservers } = this.sequencer;
    this.watched = new Map();
    for (const [name, { thresholds, classes = {} }] of Object.entries(groups)) {
      const listed = Object.keys(classes).map((key) => state.classNamed(foldName(key)));
      if (thresholds === undefined && listed.length === 0) continue;
      this.watched.set(state.directory.find(Space.Group, name), {
        name: foldName(name),
        classes: thresholds === undefined ? new Set(listed) : undefined,
        executed: new Uint32Array(MAX_CLASSES),
        told: new Uint32Array(MAX_CLASSES),
        hasNews: false,
      });
    }
    if (this.isObserving || this.watched.size === 0) return;
    this.isObserving = true;
    executionObservers.push((fill) => this.observe(fill));
  }

  /** At most `limit` of those that have had an execution since they were last told. The rest wait for the next call. */
  news(limit: number): GroupClass[] {
    const names = this.sequencer.state.directory.names(Space.Class);
    const news: GroupClass[] = [];
    for (const group of this.watched.values()) {
      const { name, classes, executed, told } = group;
      for (let id = 0; group.hasNews && id < names.length; id++) {
        if (executed[id] < told[id] + REPEAT_SECONDS) continue;
        if (news.length === limit) return news;
        told[id] = executed[id];
        if (classes?.has(foldName(names[id])) ?? true) news.push([name, foldName(names[id])]);
      }
      group.hasNews = false;
    }
    return news;
  }

  private observe(fill: Fill): void {
    const { directory, clock } = this.sequencer.state;
    const group = this.watched.get(directory.groupOf(fill.badge));
    if (group === undefined) return;
    group.executed[directory.classOfRoot[rootOf(fill.seriesHigh)]] = clock.seconds;
    group.hasNews = true;
  }
}
