import { parseConfig } from "@quoteguard/config/config";
import type { Advice, Proposal, Tuning } from "@quoteguard/console/report/tuning";
import type { Thresholds } from "@quoteguard/core/model/events";
import type { Settings } from "@quoteguard/core/model/settings";
import { count } from "@quoteguard/core/model/words";
import { foldName } from "@quoteguard/core/records/directory";
import { Document, isMap, Scalar, visit } from "yaml";

const NOTES: Record<NonNullable<Proposal["note"]>, string> = {
  thin: "not tightened: too few fills to tune on",
  coupled: "loosened for Multi-Trigger",
  shared: "divides the budget with the group's or its badges' thresholds",
  "over-budget": "does not keep to the budget",
};

type Owner = { classes?: Record<string, Thresholds> } | null;

/** `original`, with a set of its own for each badge or group in each class that it traded. Every other key stays as it was. */
export function proposedConfig(original: Settings, tuning: Tuning, format: "yaml" | "json"): string {
  const config: Record<string, unknown> = { ...original };
  const placed: { path: string[]; proposed: Advice | undefined }[] = [];
  const place = (key: "badges" | "groups", sets: { owner: string; class: string; proposed?: Advice }[]): void => {
    const owners = new Table<Owner>(original[key]);
    const classesOf = new Map<string, Table<Thresholds>>();
    for (const { owner, class: name, proposed } of sets) {
      const classes = classesOf.get(owner) ?? new Table(owners.get(owner)?.classes);
      classesOf.set(owner, classes);
      placed.push({
        path: [key, owners.keyOf(owner), "classes", classes.set(name, proposed?.thresholds as Thresholds)],
        proposed,
      });
    }
    for (const [owner, classes] of classesOf) owners.set(owner, { ...owners.get(owner), classes: classes.toObject() });
    if (sets.length > 0) config[key] = owners.toObject();
  };
  place(
    "badges",
    tuning.classes.map((tuned) => ({ ...tuned, owner: tuned.badge })),
  );
  place(
    "groups",
    tuning.groups.map((tuned) => ({ ...tuned, owner: tuned.group })),
  );
  parseConfig(config);
  if (format === "json") return `${JSON.stringify(config, undefined, 2)}\n`;

  const document = new Document(config, { aliasDuplicateObjects: false });
  for (const { path, proposed } of placed) {
    const set = document.getIn(path);
    if (isMap(set) && proposed) Object.assign(set, { flow: true, comment: commentOn(proposed) });
  }
  // Without quotes, a name can be read as something else: `<<` as a merge, or a no-break space as indentation.
  visit(document, {
    Scalar(_, node): void {
      if (typeof node.value === "string" && !/^[\w./:-]+$/.test(node.value)) node.type = Scalar.QUOTE_DOUBLE;
    },
  });
  document.commentBefore = [
    ` Proposed by quoteguard tune: at most ${count(tuning.budget ?? 0, "purge")} a day for each badge and class.`,
    ` A replay of the same input with --reenter-after ${tuning.reenterAfterMs} gives ${count(tuning.proposed?.purges ?? 0, "purge")}.`,
    " A margin is how far a set stands above the highest reading that did not trip it.",
  ].join("\n");
  return document.toString({ lineWidth: 0 });
}

function commentOn({ note, marginPercent }: Advice): string | undefined {
  const parts = [marginPercent !== undefined && `margin ${marginPercent}%`, note && NOTES[note]].filter(Boolean);
  return parts.length > 0 ? ` ${parts.join("; ")}` : undefined;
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
