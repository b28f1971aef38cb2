import type { Socket } from "node:net";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { MAX_CONNECTION_SLOT, NO_CONNECTION } from "@quoteguard/core/records/relay";
import { Admissions } from "./admissions.ts";
import { Connection, type PortProtocol } from "./connection.ts";
import type { Feed } from "./feed.ts";
import type { Logins } from "./logins.ts";
import type { Login } from "./roles.ts";
import type { PortLimits } from "./session.ts";

const REFUSAL_GRACE_MS = 1000;
/** A flood of connections that never log in must not bury the rest of the log. */
const MAX_STRANGER_LOGS_PER_WATCH = 20;
const DRAIN_QUIET_MS = 20;
const MAX_DRAIN_MS = 2000;

/** How many connections have quoted for each badge. */
class Quoters {
  private readonly counts = new Map<number, number>();

  add(badge: number): void {
    this.counts.set(badge, (this.counts.get(badge) ?? 0) + 1);
  }

  /** Returns true if that was the last. */
  remove(badge: number): boolean {
    const left = (this.counts.get(badge) ?? 0) - 1;
    this.counts.set(badge, left);
    return left === 0;
  }
}

/** The connections of all ports. */
export class Connections {
  readonly quoters: Quoters = new Quoters();
  /** Those that are not closed, oldest first. */
  readonly open = new Set<Connection>();
  readonly admissions: Admissions;
  /** Set by every read. */
  hasRead = false;
  /** Is told that a required feed has logged in, before anything more of it is read. */
  onRequiredLogin: (() => void) | undefined = undefined;
  private strangerLogs = 0;
  /** A slot stays taken until the notifier has let go of it. */
  private readonly bySlot = new Map<number, Connection>();

  constructor(
    readonly feed: Feed,
    readonly logins: Logins,
    readonly limits: PortLimits,
  ) {
    feed.intake.loginRate = limits.messagesPerSecond;
    this.admissions = new Admissions(limits.messagesPerSecond);
  }

  /** `socket` is paused, and nothing of the protocol has been read from it. */
  accept(protocol: PortProtocol, socket: Socket, host: string): void {
    const cause = `there are already ${this.limits.connections} connections, which is limits.connections`;
    if (this.open.size >= this.limits.connections) {
      // Otherwise anyone could keep the engines out, with no password, by holding every place.
      [...this.open].find(({ proven }) => proven === undefined)?.dismiss(cause);
    }
    if (this.open.size >= this.limits.connections || this.bySlot.size === MAX_CONNECTION_SLOT) {
      if (this.mayLogStranger())
        this.feed.reporter.log("warn", "connection refused", { port: protocol.name, peer: host, cause });
      socket.on("error", () => {}).resume();
      socket.end(protocol.farewell(cause));
      setTimeout(() => socket.destroy(), REFUSAL_GRACE_MS);
      return;
    }
    let slot = NO_CONNECTION + 1;
    while (this.bySlot.has(slot)) slot++;
    const connection = new Connection(this, protocol, slot, host, socket);
    this.bySlot.set(slot, connection);
    this.open.add(connection);
  }

  hasRoomFor(login: Login): boolean {
    return [...this.open].filter((other) => other.proven === login).length < this.limits.connectionsPerLogin;
  }

  closed(connection: Connection): void {
    this.open.delete(connection);
  }

  /** The notifier has answered the login of this slot. */
  greeted(slot: number, entries: number): void {
    this.admissions.greeted(this.bySlot.get(slot)?.login as Login, entries);
  }

  /** The notifier can send nothing more to this slot. */
  broken(slot: number, cause: string, isPeerGone: boolean): void {
    this.bySlot.get(slot)?.broken(cause, isPeerGone);
  }

  released(slot: number): void {
    this.bySlot.get(slot)?.release();
    this.bySlot.delete(slot);
  }

  watch(nowMs: number): void {
    for (const connection of this.open) connection.watch(nowMs);
    const lines = this.strangerLogs - MAX_STRANGER_LOGS_PER_WATCH;
    if (lines > 0)
      this.feed.reporter.log("warn", "log lines about connections without a login were left out", { lines });
    this.strangerLogs = 0;
  }

  mayLogStranger(): boolean {
    return ++this.strangerLogs <= MAX_STRANGER_LOGS_PER_WATCH;
  }

  /** After a reload: nobody keeps the rights of a login that was removed or changed. */
  dismissOutdated(): void {
    for (const connection of this.open) {
      const { proven } = connection;
      if (proven !== undefined && !this.logins.isCurrent(proven))
        connection.dismiss("its login was changed or removed");
    }
  }

  /** Reads what has already been sent, for two seconds at most, and then closes every connection. */
  async drain(cause: string): Promise<void> {
    const deadlineMs = performance.now() + MAX_DRAIN_MS;
    do {
      this.hasRead = false;
      await this.feed.drained();
      await sleep(DRAIN_QUIET_MS);
      await nextTurn();
    } while (this.hasRead && performance.now() < deadlineMs);

    const gone = [...this.bySlot.values()].map((connection) => connection.gone);
    // The purges come first, while the subscribers who must act on them are still there.
    for (const connection of this.open) connection.withdrawQuotes();
    for (const connection of this.open) connection.dismiss(cause);
    await Promise.all(gone);
  }
}
