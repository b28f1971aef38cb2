import { foldName } from "@quoteguard/core/directory";
import type { Notification } from "@quoteguard/core/notifications";
import type { HistoryReader } from "@quoteguard/purge-notifier/history";

const POLL_MS = 20;

/**
 * Finds the badges that re-enter while their feed is lost, and would then quote with no fills counted. It reads the
 * notifications, because a block can be lifted in many ways and on every port, but never unannounced.
 */
export class ReentryGuard {
  private timer: NodeJS.Timeout | undefined;
  private seq = 0;

  constructor(
    private readonly history: HistoryReader,
    private readonly badges: readonly string[],
    private readonly reentered: (badge: string) => void,
  ) {}

  setActive(isActive: boolean): void {
    clearInterval(this.timer);
    this.seq = this.history.next;
    this.timer = isActive ? setInterval(() => this.poll(), POLL_MS) : undefined;
  }

  private poll(): void {
    const { next } = this.history;
    const lines = this.history.read(this.seq, next - this.seq);
    this.seq = next;
    const notifications = lines?.map((line): Notification => JSON.parse(line));
    const names = notifications?.flatMap((notice) => (notice.type === "reentry" ? [foldName(notice.badge)] : []));
    for (const badge of this.badges) {
      // If the history has run past us, any badge may have re-entered.
      if (names === undefined || names.includes(foldName(badge))) this.reentered(badge);
    }
  }
}
