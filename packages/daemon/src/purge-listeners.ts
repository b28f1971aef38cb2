import type { DaemonConfig } from "@quoteguard/config/daemon-config";
import { foldName } from "@quoteguard/core/records/directory";
import type { Logins } from "@quoteguard/feed-adapter/ports/logins";
import { ownsBadge } from "@quoteguard/feed-adapter/ports/roles";
import type { PortSession } from "@quoteguard/protocols/admin/sessions";
import type { Logger } from "pino";
import type { Control } from "./control.ts";
import type { Exchanges } from "./purge-ports/exchanges.ts";

interface ListenedTo {
  readonly config: DaemonConfig;
  readonly control: Pick<Control, "sessions">;
  readonly exchanges: Pick<Exchanges, "ports">;
  readonly logins: Pick<Logins, "find">;
  readonly log: Logger;
}

interface Trip {
  seq: unknown;
  badge: string;
  class: unknown;
}

/** Who would act on a badge's purge: an engine that is connected, or an exchange's purge port that is up. */
export class PurgeListeners {
  private readonly trips: Trip[] = [];
  private isStopping = false;

  constructor(private readonly daemon: ListenedTo) {}

  /** How many hear the purges of any of these badges, or without them of any badge at all. */
  count(sessions: readonly PortSession[], badges?: readonly string[]): number {
    const engines = sessions.filter(
      (session) => session.hearsPurges && (badges?.some((badge) => this.isFor(session, badge)) ?? true),
    );
    const { purgePorts = {} } = this.daemon.config.file;
    const wanted = badges?.map(foldName);
    const ports = this.daemon.exchanges.ports.filter(
      ({ name, state }) =>
        state === "up" &&
        Object.keys(purgePorts[name]?.badges ?? {}).some((badge) => wanted?.includes(foldName(badge)) ?? true),
    );
    return engines.length + ports.length;
  }

  /** Those of the badges whose purges nobody hears at this moment. */
  async unheard(badges: readonly string[]): Promise<string[]> {
    const sessions = await this.daemon.control.sessions();
    return badges.filter((badge) => this.count(sessions, [badge]) === 0);
  }

  /** Follows a purge's line in the log with another if nobody listens. A burst of them is one question to the feed thread. */
  checkLogged({ seq, badge, class: optionsClass }: Record<string, unknown>): void {
    if (seq === undefined || typeof badge !== "string") return;
    if (this.trips.push({ seq, badge, class: optionsClass }) === 1) void this.logUnheard();
  }

  /** The engines are about to be disconnected, after they have had their purges. */
  stop(): void {
    this.isStopping = true;
  }

  private async logUnheard(): Promise<void> {
    const sessions = await this.daemon.control.sessions().catch(() => undefined);
    const trips = this.trips.splice(0);
    if (sessions === undefined || this.isStopping) return;
    for (const trip of trips) {
      if (this.count(sessions, [trip.badge]) === 0) this.daemon.log.warn(trip, "purge had no listener");
    }
  }

  private isFor({ user, role }: PortSession, badge: string): boolean {
    const login = this.daemon.logins.find(user);
    return role === "feed" || (login !== undefined && ownsBadge(login, badge));
  }
}
