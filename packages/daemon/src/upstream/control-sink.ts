import type { RawEvent } from "@quoteguard/core/model/events";
import { ReentryGuard } from "@quoteguard/feed-adapter/ports/reentry-guard";
import type { Reporter } from "@quoteguard/feed-adapter/ports/reporter";
import type { FeedPurgeReason, FeedSink, FeedState } from "@quoteguard/feed-adapter/upstream/feed-sink";
import type { HistoryReader } from "@quoteguard/purge-notifier/history";
import type { Control } from "../control.ts";

/** Hands one feed's events to the feed thread, those of one read in one call. */
export class ControlSink implements FeedSink {
  private readonly guard: ReentryGuard;
  private batch: RawEvent[] = [];

  constructor(
    private readonly feed: string,
    badges: readonly string[],
    private readonly control: Control,
    private readonly reporter: Reporter,
    history: HistoryReader,
  ) {
    this.guard = new ReentryGuard(
      history,
      () => badges,
      (exposed) => {
        for (const badge of exposed) {
          this.purge(badge, "feed-lost");
          this.alarm(`${badge} re-entered while its feed is lost, and is purged again`);
        }
      },
    );
  }

  submit(event: RawEvent): void {
    if (this.batch.push(event) === 1) queueMicrotask(() => this.flush());
  }

  purge(badge: string, reason: FeedPurgeReason): void {
    this.flush();
    this.track(this.control.purgeBadges([badge], reason));
  }

  bindRoot(root: string, underlying: string): void {
    this.flush();
    this.track(this.control.bindRoot(root, underlying));
  }

  /** Calls are journalled in their order, so this one answers for all. */
  async sync(): Promise<void> {
    this.flush();
    await this.control.sync();
  }

  setState(state: FeedState): void {
    this.guard.setActive(state === "lost");
    this.reporter.feedState(this.feed, state);
  }

  alarm(message: string): void {
    this.reporter.log("error", message, { feed: this.feed });
  }

  log(level: "info" | "warn", message: string): void {
    this.reporter.log(level, message, { feed: this.feed });
  }

  private flush(): void {
    const { batch } = this;
    if (batch.length === 0) return;
    this.batch = [];
    this.track(
      this.control.submitTrusted(`upstream.${this.feed}`, batch).then((refusals) => {
        for (const { index, message } of refusals) {
          this.alarm(`${batch[index].type} of ${batch[index].badge} refused: ${message}`);
        }
      }),
    );
  }

  private track(call: Promise<unknown>): void {
    call.catch((error: Error) => this.alarm(error.message));
  }
}
