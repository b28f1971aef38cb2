import { MAX_BADGES, MAX_CLASSES, MAX_NAMES, MAX_RATE_PERIOD_MS, MAX_ROOTS } from "@quoteguard/core/model/limits";
import type { Rates } from "@quoteguard/core/model/orders";
import { defaultClassOf } from "@quoteguard/core/model/series";
import type { Settings } from "@quoteguard/core/model/settings";
import { foldName } from "@quoteguard/core/records/directory";
import type { z } from "zod";

type Refuse = (path: PropertyKey[], message: string) => void;

/** What no single key can show. Each of these mistakes would leave some quotes with other protection than was meant. */
export function checkSettings(settings: Settings, context: z.RefinementCtx): void {
  const refuse: Refuse = (path, message) => context.addIssue({ code: "custom", path, message });
  checkClasses(settings, refuse);
  checkGroups(settings, refuse);
  checkParticipants(settings, refuse);
}

function checkClasses({ classes = {}, badges = {}, groups = {}, orderProtection }: Settings, refuse: Refuse): void {
  const classOfRoot = ownersOf(Object.entries(classes), (name, index, first) =>
    refuse(["classes", name, index], `already in class ${first}; a root is in one class, once`),
  );
  const listed = new Set(Object.keys(classes).map(foldName));
  if (listed.size > MAX_CLASSES) refuse(["classes"], atMost(MAX_CLASSES, "classes"));
  if (classOfRoot.size > MAX_ROOTS) refuse(["classes"], atMost(MAX_ROOTS, "roots"));

  const checkNames = (path: string[], byClass: object = {}): void => {
    for (const name of Object.keys(byClass)) {
      const actual = classOfRoot.get(foldName(name)) ?? defaultClassOf(foldName(name));
      if (!listed.has(foldName(name)) && foldName(actual) !== foldName(name)) {
        refuse([...path, "classes", name], `expected a class, but this is a root of class ${actual}`);
      }
    }
  };
  for (const [badge, own] of Object.entries(badges)) checkNames(["badges", badge], own.classes);
  for (const [group, own] of Object.entries(groups)) checkNames(["groups", group], own.classes);
  checkNames(["orderProtection"], orderProtection?.classes);
}

function checkParticipants({ orderProtection = {}, participants = {} }: Settings, refuse: Refuse): void {
  const { minPeriodMs = 1, maxPeriodMs = MAX_RATE_PERIOD_MS, defaults } = orderProtection;
  if (Object.keys(participants).length > MAX_NAMES) refuse(["participants"], atMost(MAX_NAMES, "participants"));
  if (minPeriodMs > maxPeriodMs) {
    refuse(["orderProtection", "minPeriodMs"], `expected at most maxPeriodMs, which is ${maxPeriodMs}`);
    return;
  }
  const checkPeriods = (path: string[], rates: Rates = {}): void => {
    for (const name of ["orderRate", "executionRate"] as const) {
      const periodMs = rates[name]?.periodMs ?? minPeriodMs;
      if (periodMs < minPeriodMs || periodMs > maxPeriodMs) {
        refuse([...path, name, "periodMs"], `expected ${minPeriodMs} to ${maxPeriodMs}, the exchange's bounds`);
      }
    }
  };
  checkPeriods(["orderProtection", "defaults"], defaults);
  for (const [name, own] of Object.entries(participants)) {
    checkPeriods(["participants", name], own);
    for (const [program, rates] of Object.entries(own.programs ?? {})) {
      checkPeriods(["participants", name, "programs", program], rates);
    }
  }
}

function checkGroups({ badges = {}, groups = {} }: Settings, refuse: Refuse): void {
  const groupOfBadge = ownersOf(
    Object.entries(groups).map(([name, group]) => [name, group.badges]),
    (name, index, first) =>
      refuse(["groups", name, "badges", index], `already in group ${first}; a badge is in at most one group, once`),
  );
  const listed = new Set([...Object.keys(badges).map(foldName), ...groupOfBadge.keys()]);
  if (listed.size > MAX_BADGES) refuse(["badges"], atMost(MAX_BADGES, "badges"));

  for (const name of Object.keys(groups)) {
    if (listed.has(foldName(name)) && groupOfBadge.get(foldName(name)) !== name) {
      refuse(["groups", name], "named like a badge that is not in it; rename the group, or put the badge in it");
    }
  }
}

/** For each member, in upper case, the first list that holds it. */
function ownersOf(
  lists: [string, string[]][],
  onRepeat: (list: string, index: number, first: string) => void,
): Map<string, string> {
  const owners = new Map<string, string>();
  for (const [list, members] of lists) {
    members.forEach((member, index) => {
      const first = owners.get(foldName(member));
      if (first === undefined) owners.set(foldName(member), list);
      else onRepeat(list, index, first);
    });
  }
  return owners;
}

function atMost(limit: number, things: string): string {
  return `expected at most ${limit.toLocaleString("en-US")} ${things}`;
}
