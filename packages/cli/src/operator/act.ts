import { InputError } from "@quoteguard/core/model/input-error";
import type { ActionOutcome, Sequenced } from "@quoteguard/protocols/admin/actions";
import { printable } from "../output/table.ts";
import { AdminClient } from "./admin-client.ts";
import { type ConnectionFlags, findTarget } from "./target.ts";

interface Names {
  badge?: string;
  class?: string;
  group?: string;
  participant?: string;
}

export interface ActOptions extends ConnectionFlags, Names {
  hold?: boolean;
  all?: boolean;
  note?: string;
}

/** The flags, with the names that were given as arguments. */
export function named(options: ActOptions, args: Names): ActOptions {
  const given = Object.entries(args).filter(([, value]) => value !== undefined);
  for (const [name] of given) {
    if (name in options) throw new InputError(`the ${name} is given twice: as an argument, and with --${name}`);
  }
  return { ...options, ...Object.fromEntries(given) };
}

export async function purge({ badge, class: optionsClass = "*", hold, note, ...flags }: ActOptions): Promise<void> {
  if (badge === undefined) throw new InputError("name the badge, as in `quoteguard purge MM01 SPY`");
  await act("purge", { badge, class: optionsClass, hold, note }, flags);
}

export async function kill({ group, all, note, ...flags }: ActOptions): Promise<void> {
  if ((group === undefined) === !all)
    throw new InputError("name the group, as in `quoteguard kill ACME`, or else give --all");
  await act(all ? "kill-all" : "kill", { group, note }, flags);
}

export async function reenter(options: ActOptions): Promise<void> {
  const { badge, class: optionsClass, group, participant, all, note, ...flags } = options;
  const subjects = [badge, group, participant, all].filter((name) => name !== undefined);
  if (subjects.length !== 1 || (badge === undefined && optionsClass !== undefined)) {
    throw new InputError("name one of: a badge with or without a class, a --group, a --participant, or --all");
  }
  if (all) await act("reenter-all", { note }, flags);
  else if (badge === undefined) await act("staff-reenter", { group, participant, note }, flags);
  else await act("reenter", { badge, class: optionsClass ?? "*", note }, flags);
}

async function act(route: string, event: ActOptions, flags: ConnectionFlags): Promise<void> {
  const outcome = await new AdminClient(await findTarget(flags)).post<ActionOutcome>(route, event);
  const lines = outcome.notifications.map((done) => printable(`${describe(done, event.hold)} (seq ${done.seq})`));
  for (const group of outcome.unlocked ?? []) lines.push(printable(`Lifted the lock on ${group}`));
  if (flags.json || lines.length > 0) console.log(flags.json ? JSON.stringify(outcome) : lines.join("\n"));
  reportShortfall(outcome);
}

/** Prints the daemon's warnings, and throws if it refused a part of the action. */
export function reportShortfall({ warnings = [], refused }: Pick<ActionOutcome, "warnings" | "refused">): void {
  for (const warning of warnings) console.error(`quoteguard: warning: ${printable(warning)}`);
  if (refused !== undefined) throw new InputError(`a part was refused:\n${refused.map(printable).join("\n")}`);
}

function describe(notification: Sequenced, hold = false): string {
  const where = (name: string): string => (name === "*" ? "every class" : name);
  switch (notification.type) {
    case "purge": {
      const { badge, group } = notification;
      const after =
        group === undefined ? hold && "it is blocked until re-entry" : `${group} is locked until staff re-enter it`;
      return `Purged ${badge} in ${where(notification.class)}${after ? `; ${after}` : ""}`;
    }
    case "reentry":
      return `Re-entered ${notification.badge} in ${where(notification.class)}`;
    case "clearing":
      return `Told the clearing firm ${notification.clearingFirm}`;
    case "order-unblock":
      return `Lifted the block on the orders of ${notification.participant}`;
    default:
      return notification.type;
  }
}
