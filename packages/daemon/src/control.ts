import { MessageChannel, type MessagePort } from "node:worker_threads";
import type { RawEvent } from "@quoteguard/core/model/events";
import type { Notification } from "@quoteguard/core/model/notifications";
import type { NamedGroup } from "@quoteguard/feed-adapter/ports/roster";
import type { FeedPurgeReason } from "@quoteguard/feed-adapter/upstream/feed-sink";
import type { PortSession } from "@quoteguard/protocols/admin/sessions";
import { Caller } from "./calls.ts";
import type { FeedService, Refusal } from "./feed-service.ts";
import type { Reload } from "./reload/apply.ts";

export { ForbiddenError } from "@quoteguard/feed-adapter/ports/roles";

/**
 * The way into the pipeline for whatever has no socket on the feed thread. It works on any thread. The calls of one
 * `Control` take effect in their order, awaited or not, and each resolves once it is decided and journalled.
 */
export class Control {
  private readonly feed: Caller<FeedService>;

  /** `port` comes from another `Control`'s `branch`. */
  constructor(port: MessagePort) {
    this.feed = new Caller(port);
  }

  /**
   * Sends an event in the name of a login whose password has been checked, and returns the notifications that it
   * caused, each with its `seq`. Rejects with `ForbiddenError`, or else `InputError`, and then nothing has changed.
   */
  submit(user: string, event: RawEvent): Promise<Notification[]> {
    return this.feed.call("submit", user, event);
  }

  /**
   * Sends events from a source inside the daemon, with no check of roles, and returns those that were refused.
   * A refused execution cannot be counted, so it purges its badge with reason `fault`.
   * @param source stands in the records where a login would
   */
  submitTrusted(source: string, events: readonly RawEvent[]): Promise<Refusal[]> {
    return this.feed.call("submitTrusted", source, events);
  }

  /** Purges the badges in every class. `undefined` means all that are known. */
  purgeBadges(badges: readonly string[] | undefined, reason: FeedPurgeReason): Promise<void> {
    return this.feed.call("purgeBadges", badges, reason);
  }

  /** Puts an option root in the class that an exchange's directory gives it, unless the configuration lists the root. */
  bindRoot(root: string, underlying: string): Promise<void> {
    return this.feed.call("bindRoot", root, underlying);
  }

  sessions(): Promise<PortSession[]> {
    return this.feed.call("sessions");
  }

  /** As the feed thread knows them, which does not depend on the journal. */
  groups(): Promise<NamedGroup[]> {
    return this.feed.call("groups");
  }

  /** The one call that rejects, with `InputError`, while the journal is failing. The others still take effect. */
  sync(): Promise<void> {
    return this.feed.call("sync");
  }

  /** Applies the rules and logins that differ, as one event. Use `Daemon.reload`, which tells the main thread too. */
  reload(reload: Reload): Promise<void> {
    return this.feed.call("reload", reload);
  }

  /** A port to hand to another thread, for a `Control` of its own. */
  branch(): MessagePort {
    const { port1, port2 } = new MessageChannel();
    // If the daemon has stopped, the calls on the new port say so.
    this.feed.call("attach", port1).catch(() => port1.close());
    return port2;
  }

  close(): void {
    this.feed.close();
  }
}
