import type { MessagePort } from "node:worker_threads";
import type { RawEvent } from "@quoteguard/core/model/events";
import type { Notification } from "@quoteguard/core/model/notifications";
import type { NamedGroup } from "@quoteguard/feed-adapter/ports/roster";
import type { PortSession } from "@quoteguard/protocols/admin/sessions";
import { Caller } from "./calls.ts";
import type { FeedService } from "./feed-service.ts";
import type { Reload } from "./reload/apply.ts";

/**
 * The way into the pipeline for whatever has no socket on the feed thread. Its calls
 * take effect in their order, awaited or not, and each resolves once it is decided and journalled.
 */
export class Control {
  private readonly feed: Caller<FeedService>;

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

  sessions(): Promise<PortSession[]> {
    return this.feed.call("sessions");
  }

  /** As the feed thread knows them, which does not depend on the journal. */
  groups(): Promise<NamedGroup[]> {
    return this.feed.call("groups");
  }

  /** Applies the rules and logins that differ, as one event. Use `Daemon.reload`, which tells the main thread too. */
  reload(reload: Reload): Promise<void> {
    return this.feed.call("reload", reload);
  }

  close(): void {
    this.feed.close();
  }
}
