import { foldName } from "@quoteguard/core/records/directory";

/** The flags that narrow a command's output. */
export interface Scope {
  badge?: string;
  class?: string;
  participant?: string;
}

/** What an event or a notification is about. */
export interface Subject {
  badge?: unknown;
  class?: unknown;
  participant?: unknown;
  group?: unknown;
}

/** What names every class, or a whole group, bears on each class and on each of the group's `badges`. */
export function isInScope(scope: Scope, subject: Subject, badges: readonly unknown[] = [subject.badge]): boolean {
  const everyClass = subject.class === "*" || (subject.group !== undefined && subject.class === undefined);
  return (
    (scope.badge === undefined || badges.some((badge) => isNamed(badge, scope.badge))) &&
    (everyClass || isNamed(subject.class, scope.class)) &&
    isNamed(subject.participant, scope.participant)
  );
}

function isNamed(name: unknown, wanted: string | undefined): boolean {
  return wanted === undefined || (typeof name === "string" && foldName(name) === foldName(wanted.trim()));
}
