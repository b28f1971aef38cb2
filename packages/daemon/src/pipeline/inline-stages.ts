import { type PolledSource, poller } from "@quoteguard/feed-adapter/polling/poller";
import type { Router } from "@quoteguard/feed-adapter/router";
import { type Stage, stepAll } from "@quoteguard/sharedarraybuffer-ring";
import type { Wiring } from "./wiring.ts";

const POLL_MS = 1;

/**
 * A daemon's shards, merge and notifier on its feed thread. They keep their rings, so they decide exactly as they would
 * on threads of their own. The router has them `decide`, and the poller steps them while a subscriber is still owed.
 */
export class InlineStages implements PolledSource {
  /** The shards and the merge. */
  private readonly deciders: Stage[];
  private readonly senders: Stage[];
  private reminder: NodeJS.Timeout | undefined = undefined;

  /** `stages` are those of `notifierStages`. */
  constructor(router: Router, { shards }: Wiring, stages: readonly Stage[]) {
    this.deciders = stages.slice(0, shards.length + 1);
    this.senders = stages.slice(shards.length + 1);
    router.inline = this;
    poller.add(this);
  }

  decide(): void {
    try {
      while (stepAll(this.deciders) > 0) stepAll(this.senders);
    } catch (error) {
      this.halt(error);
    }
    if (this.reminder === undefined && this.isOwing()) this.remindLater();
  }

  step(): number {
    return this.reminder === undefined ? 0 : stepAll(this.senders);
  }

  private isOwing(): boolean {
    for (let index = 0; index < this.senders.length; index++) if (this.senders[index].needsPolling) return true;
    return false;
  }

  private remindLater(): void {
    this.reminder = setTimeout(() => {
      poller.wake();
      this.reminder = undefined;
      if (this.isOwing()) this.remindLater();
    }, POLL_MS);
  }

  /** Whoever flushed may catch the error, but a stage that has thrown must decide no more, and its thread must end. */
  private halt(error: unknown): never {
    this.deciders.length = 0;
    process.nextTick(() => {
      throw error;
    });
    throw error;
  }
}
