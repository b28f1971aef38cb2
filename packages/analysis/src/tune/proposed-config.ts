import { parseConfig } from "@quoteguard/config/config";
import type { Proposal, Tuning } from "@quoteguard/console/report/tuning";
import type { BadgeSettings, Settings } from "@quoteguard/core/model/settings";
import { count } from "@quoteguard/core/model/words";
import { foldName } from "@quoteguard/core/records/directory";
import { Document, isMap } from "yaml";

const NOTES: Record<NonNullable<Proposal["note"]>, string> = {
  thin: " not tightened: too few fills to tune on",
  coupled: " loosened for Multi-Trigger",
  "over-budget": " does not keep to the budget",
};

/** `original`, with a set of its own for each class that traded. Every other key stays as it was. */
export function proposedConfig(original: Settings, tuning: Tuning, format: "yaml" | "json"): string {
  const badges = new Table<BadgeSettings | null>(original.badges);
  const classesOf = new Map<string, Table<unknown>>();
  const paths = tuning.classes.map(({ badge, class: name, proposed }) => {
    const classes = classesOf.get(badge) ?? new Table<unknown>(badges.get(badge)?.classes);
    classesOf.set(badge, classes);
    return ["badges", badges.keyOf(badge), "classes", classes.set(name, proposed?.thresholds)];
  });
  for (const [badge, classes] of classesOf) {
    badges.set(badge, { ...badges.get(badge), classes: classes.toObject() as BadgeSettings["classes"] });
  }
  const config = { ...original, badges: badges.toObject() };
  parseConfig(config);
  if (format === "json") return `${JSON.stringify(config, undefined, 2)}\n`;

  const document = new Document(config, { aliasDuplicateObjects: false });
  paths.forEach((path, index) => {
    const set = document.getIn(path);
    const note = tuning.classes[index].proposed?.note;
    if (isMap(set)) Object.assign(set, { flow: true, comment: note && NOTES[note] });
  });
  document.commentBefore = [
    ` Proposed by quoteguard tune: at most ${count(tuning.budget ?? 0, "purge")} a day for each badge and class.`,
    ` A replay of the same input with --reenter-after ${tuning.reenterAfterMs} gives ${count(tuning.proposed?.purges ?? 0, "purge")}.`,
  ].join("\n");
  return document.toString({ lineWidth: 0 });
}

/** Values by name, in which a name that is already there keeps its spelling. */
class Table<Value> {
  private readonly entries: Map<string, [string, Value]>;

  constructor(values: Record<string, Value> = {}) {
    this.entries = new Map(Object.entries(values).map((entry) => [foldName(entry[0].trim()), entry]));
  }

  get(name: string): Value | undefined {
    return this.entries.get(foldName(name))?.[1];
  }

  keyOf(name: string): string {
    // A configuration refuses this one spelling.
    return this.entries.get(foldName(name))?.[0] ?? (name === "__proto__" ? foldName(name) : name);
  }

  set(name: string, value: Value): string {
    const key = this.keyOf(name);
    this.entries.set(foldName(name), [key, value]);
    return key;
  }

  toObject(): Record<string, Value> {
    return Object.fromEntries(this.entries.values());
  }
}
