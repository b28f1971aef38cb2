import { COUNTERS } from "@quoteguard/core/model/counters";
import { InputError, show } from "@quoteguard/core/model/input-error";
import { type AnyLimits, loosenings } from "@quoteguard/core/model/loosening";
import { foldName } from "@quoteguard/core/records/directory";
import type { ActionOutcome } from "@quoteguard/protocols/admin/actions";
import type { ChangedLimit, LimitsInForce } from "@quoteguard/protocols/admin/limits";
import type { GroupStatus, Page } from "@quoteguard/protocols/admin/state";
import type { Status } from "@quoteguard/protocols/admin/status";
import { limitsInWords } from "@quoteguard/protocols/admin/words";
import { inColumns } from "../output/columns.ts";
import { printable } from "../output/table.ts";
import { type ActOptions, reportShortfall } from "./act.ts";
import { AdminClient } from "./admin-client.ts";
import { localTime } from "./local-time.ts";
import { type ConnectionFlags, findTarget } from "./target.ts";

export type LimitOptions = ActOptions & Partial<Record<keyof AnyLimits, string>>;

const SET_FIELDS = ["periodMs", ...COUNTERS.map(({ name }) => name), "netting", "contractLimit"] as const;
const PAGE = 1000;

type Place = Pick<ChangedLimit, "badge" | "class" | "group">;

interface Change extends Place {
  before: AnyLimits | null;
  after: AnyLimits | null;
}

export async function listLimits(flags: ConnectionFlags): Promise<void> {
  const client = new AdminClient(await findTarget(flags));
  const items = await changedLimits(client);
  if (flags.json) return console.log(JSON.stringify({ total: items.length, offset: 0, items }));
  if (items.length === 0) return console.log("The limits in force are those of the file.");
  const status = await client.get<Status>("status", { maxAgeMs: 60_000 });
  const lines = inColumns(items, [
    { title: "BADGE", cell: ({ badge }) => badge },
    { title: "CLASS", cell: (limit) => limit.class },
    { title: "GROUP", cell: ({ group }) => group },
    { title: "IN FORCE", cell: ({ inForce }) => limitsInWords(inForce) },
    { title: "FILE", cell: ({ file }) => limitsInWords(file) },
    { title: "LOOSER", cell: ({ looser }) => (looser.length > 0 ? "yes" : "no") },
    { title: "SET BY", cell: ({ set }) => set?.by ?? "unknown" },
    { title: "WHEN", cell: ({ set }) => set && localTime(set.time, status.timeZone) },
    { title: "NOTE", cell: ({ set }) => set?.note },
  ]);
  console.log(lines.join("\n"));
}

/** An event replaces a set whole, so the flags are laid over the set that is in force. */
export async function setLimits(options: LimitOptions): Promise<void> {
  requirePlace(options, "set MM01 SPY --volume 400");
  const fields: readonly (keyof AnyLimits)[] = options.group === undefined ? SET_FIELDS : ["periodMs", "triggers"];
  const given = [...SET_FIELDS, "triggers" as const].filter((field) => options[field] !== undefined);
  if (given.length === 0 || given.some((field) => !fields.includes(field))) {
    throw new InputError(
      options.group === undefined
        ? "give the limits to change, as in --volume 400. --triggers needs --group"
        : "--group changes only Multi-Trigger, with --triggers or --period-ms. For the group's own thresholds, edit the file and run `quoteguard reload`",
    );
  }
  const client = new AdminClient(await findTarget(options));
  const changes: Change[] = [];
  const warnings: string[] = [];
  try {
    for (const { before, ...place } of await presentLimits(client, options)) {
      const after = overlay(
        before,
        given.map((field) => [field, options[field] as string]),
      );
      const route = place.group === undefined ? "thresholds" : "multi-trigger";
      const outcome = await client.post<ActionOutcome>(route, { ...place, ...after, note: options.note });
      changes.push({ ...place, before, after });
      const looser = loosenings(before ?? {}, after).map(({ words }) => words);
      warnings.push(
        ...(outcome.warnings ?? []),
        ...(looser.length > 0 ? [`${nameOf(place)} is now looser: ${looser.join(", ")}`] : []),
      );
    }
  } finally {
    // Of a group's badges, those before a refusal have been changed.
    if (changes.length > 0) printChanges(changes, options);
  }
  reportShortfall({ warnings });
}

export async function resetLimits(options: LimitOptions): Promise<void> {
  requirePlace(options, "reset MM01");
  const { badge, class: optionsClass, group, note } = options;
  const client = new AdminClient(await findTarget(options));
  const before = await changedLimits(client);
  const outcome = await client.post<ActionOutcome>("reset-limits", { badge, class: optionsClass, group, note });
  const left = new Map((await changedLimits(client)).map((limit) => [nameOf(limit), limit]));
  const changes = before
    .filter((limit) => !left.has(nameOf(limit)))
    .map(({ inForce, file, looser: _looser, set: _set, ...place }) => ({ ...place, before: inForce, after: file }));
  printChanges(changes, options);
  reportShortfall({
    ...outcome,
    warnings: [...(outcome.warnings ?? []), ...ownSetWarnings(options, [...left.values()])],
  });
}

/** A class that has lost its set falls back on the badge's own, which an event may have changed too. */
function ownSetWarnings({ badge = "", class: optionsClass }: LimitOptions, left: ChangedLimit[]): string[] {
  const isChanged = left.some((limit) => limit.class === "*" && foldName(limit.badge ?? "") === foldName(badge));
  if (optionsClass === undefined || !isChanged) return [];
  return [
    `the badge's own set still differs from the file, and applies to any class without one: leave the class out to reset it`,
  ];
}

function requirePlace({ badge, group }: LimitOptions, example: string): void {
  if ((badge === undefined) !== (group === undefined)) return;
  throw new InputError(`name either a badge, as in \`quoteguard limits ${example}\`, or a --group`);
}

async function presentLimits(client: AdminClient, options: LimitOptions): Promise<Omit<Change, "after">[]> {
  const { badge, class: optionsClass, group } = options;
  if (group !== undefined) {
    const { items } = await client.get<Page<GroupStatus>>("groups", { search: group, limit: PAGE });
    return [{ group, before: items.find((item) => foldName(item.group) === foldName(group))?.multiTrigger ?? null }];
  }
  const sets = await client.get<LimitsInForce>("limits-in-force", { badge, class: optionsClass });
  if (sets.length === 0) throw new InputError(`login ${show(client.target.user)} may not act for badge ${show(badge)}`);
  return sets.map(({ thresholds, ...place }) => ({ ...place, before: thresholds }));
}

/** A contract limit stands alone, so nothing is kept across a change of kind. Text that is no number is the daemon's to refuse. */
function overlay(before: AnyLimits | null, given: [field: string, text: string][]): AnyLimits {
  const isContractLimit = given.some(([field, text]) => field === "contractLimit" && text !== "none");
  const { contractLimit: _dropped, ...kept } = isContractLimit ? {} : (before ?? {});
  const values = given.map(([field, text]) => [
    field,
    text === "none" ? undefined : /^\d+(\.\d+)?$/.test(text) ? Number(text) : text,
  ]);
  return { ...kept, ...Object.fromEntries(values) };
}

async function changedLimits(client: AdminClient): Promise<ChangedLimit[]> {
  const all: ChangedLimit[] = [];
  for (;;) {
    const { items } = await client.get<Page<ChangedLimit>>("limits", { offset: all.length, limit: PAGE });
    all.push(...items);
    if (items.length < PAGE) return all;
  }
}

function printChanges(changes: Change[], { json }: ConnectionFlags): void {
  const lines = changes.flatMap((change) => [
    nameOf(change),
    `  was  ${limitsInWords(change.before)}`,
    `  now  ${limitsInWords(change.after)}`,
  ]);
  console.log(
    json ? JSON.stringify({ changes }) : lines.map(printable).join("\n") || "No limit there differed from the file.",
  );
}

function nameOf({ badge, class: optionsClass, group }: Place): string {
  if (group !== undefined) return `Multi-Trigger of ${group}`;
  return optionsClass === "*" ? `The own set of ${badge}` : `${badge} in ${optionsClass}`;
}
