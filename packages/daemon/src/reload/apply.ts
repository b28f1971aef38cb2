import { setImmediate as nextTurn } from "node:timers/promises";
import type { DaemonConfig } from "@quoteguard/config/daemon-config";
import { configure } from "@quoteguard/core/intake/configure";
import { type Name, namesIn, requireRoom } from "@quoteguard/core/intake/reload/names";
import { applyPlan, planReload, type ReloadPlan } from "@quoteguard/core/intake/reload/plan";
import { Space } from "@quoteguard/core/records/directory";
import type { Connections } from "@quoteguard/feed-adapter/ports/connections";
import { DAEMON_ORIGIN } from "@quoteguard/feed-adapter/ports/feed";
import type { Account } from "@quoteguard/feed-adapter/ports/logins";

/** A reload, as the feed thread gets it. */
export interface Reload {
  plan: ReloadPlan;
  accounts: Account[];
}

/** For the main thread, since comparing two large files would hold up the feed thread. */
export function prepareReload(previous: DaemonConfig, { file, accounts }: DaemonConfig): Reload {
  return { plan: planReload(previous.file, file, namesOf(accounts)), accounts };
}

/** Throws `InputError`, and then nothing has changed. Fills are read between its steps. */
export async function applyReload(connections: Connections, { plan, accounts }: Reload): Promise<void> {
  const { feed } = connections;
  feed.begin(DAEMON_ORIGIN);
  for (const _ of applyPlan(feed.sequencer, plan)) {
    if (!feed.flush()) await feed.drained();
    await nextTurn();
    feed.begin(DAEMON_ORIGIN);
  }
  replaceLogins(connections, accounts);
}

/** At the start: writes what differs from the rules that the journal has. */
export function applyConfig(connections: Connections, { file, accounts }: DaemonConfig): void {
  const { sequencer } = connections.feed;
  requireRoom(sequencer.state, [...namesIn(file), ...namesOf(accounts)], file.classes);
  configure(sequencer, file);
  sequencer.expectDelays();
  replaceLogins(connections, accounts);
}

function replaceLogins(connections: Connections, accounts: Account[]): void {
  // Named now, a login's badges are known to `kill` and to a purge of all badges before they have traded.
  for (const name of namesOf(accounts)) connections.feed.sequencer.name(...name);
  connections.logins.replace(accounts);
  connections.dismissOutdated();
}

function namesOf(accounts: Account[]): Name[] {
  return accounts.flatMap(({ login: { user, clearingFirm, badges } }): Name[] => [
    [Space.Login, user],
    ...(clearingFirm === undefined ? [] : [[Space.ClearingFirm, clearingFirm] satisfies Name]),
    ...badges.map((badge): Name => [Space.Badge, badge]),
  ]);
}
