import { InputError, show } from "@quoteguard/core/model/input-error";
import type { ActionType, Sequenced } from "@quoteguard/protocols/admin/actions";
import type { ClassCounters, Page } from "@quoteguard/protocols/admin/state";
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
}

/** The longest that a purge waits to learn whether its names are known. */
const LOOKUP_MS = 300;

/** The flags, with the names that were given as arguments. */
export function named(options: ActOptions, args: Names): ActOptions {
  const given = Object.entries(args).filter(([, value]) => value !== undefined);
  for (const [name] of given) {
    if (name in options) throw new InputError(`the ${name} is given twice: as an argument, and with --${name}`);
  }
  return { ...options, ...Object.fromEntries(given) };
}

export async function purge({ badge, class: optionsClass = "*", hold, ...flags }: ActOptions): Promise<void> {
  if (badge === undefined) throw new InputError("name the badge, as in `quoteguard purge MM01 SPY`");
  const client = new AdminClient(await findTarget(flags));
  // The daemon takes any name, since a hold may come before the first quote. A misspelt one would pull nothing.
  const place = { badge, class: optionsClass === "*" ? undefined : optionsClass };
  const known = await client.get<Page<ClassCounters>>("counters", { ...place, limit: 0 }, LOOKUP_MS).catch(() => {});
  await act(client, "purge", { badge, class: optionsClass, hold }, flags);
  if (known?.total === 0) {
    const where = place.class === undefined ? "" : ` in class ${show(place.class)}`;
    console.error(`quoteguard: warning: the daemon has seen no quote or fill of badge ${show(badge)}${where}`);
  }
}

export async function kill({ group, ...flags }: ActOptions): Promise<void> {
  if (group === undefined) throw new InputError("name the group, as in `quoteguard kill ACME`");
  await act(new AdminClient(await findTarget(flags)), "kill", { group }, flags);
}

export async function reenter({ badge, class: optionsClass, group, participant, ...flags }: ActOptions): Promise<void> {
  const subjects = [badge, group, participant].filter((name) => name !== undefined);
  if (subjects.length !== 1 || (badge === undefined && optionsClass !== undefined)) {
    throw new InputError("name one of: a badge with or without a class, a --group, or a --participant");
  }
  const client = new AdminClient(await findTarget(flags));
  if (badge === undefined) await act(client, "staff-reenter", { group, participant }, flags);
  else await act(client, "reenter", { badge, class: optionsClass ?? "*" }, flags);
}

async function act(client: AdminClient, type: ActionType, event: ActOptions, { json }: ConnectionFlags): Promise<void> {
  const outcome = await client.post<{ notifications: Sequenced[] }>(type, event);
  const lines = outcome.notifications.map((done) => printable(`${describe(done, event.hold)} (seq ${done.seq})`));
  console.log(json ? JSON.stringify(outcome) : lines.join("\n"));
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
