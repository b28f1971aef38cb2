import type { Notification } from "@quoteguard/core/model/notifications";
import { foldName } from "@quoteguard/core/records/directory";

const POLL_MS = 20;

/** The newest notifications, as JSON lines by `seq`. */
export interface RecentNotifications {
  readonly next: number;
  read(seq: number, max: number): string[] | undefined;
}

/**
 * Finds the badges that could quote while their feed is lost, with no fills counted: those that re-enter, and those
 * that come to depend on the feed after it was lost. It reads the notifications, because a block can be lifted in many
 * ways and on every port, but never unannounced.
 */
export class ReentryGuard {
  private timer: NodeJS.Timeout | undefined;
  private seq = 0;
  /** The badges that have been purged in this outage. */
  private purged = new Set<string>();

  constructor(
    private readonly history: RecentNotifications,
    private readonly badges: () => readonly string[],
    private readonly purge: (badges: string[]) => void,
  ) {}

  /** Whoever makes it active purges the badges that there are now. */
  setActive(isActive: boolean): void {
    clearInterval(this.timer);
    this.seq = this.history.next;
    this.purged = new Set(isActive ? this.badges() : []);
    this.timer = isActive ? setInterval(() => this.poll(), POLL_MS) : undefined;
  }

  private poll(): void {
    const { next } = this.history;
    const lines = this.history.read(this.seq, next - this.seq);
    this.seq = next;
    // If the history has run past us, any badge may have re-entered.
    const reentered = lines && reenteredIn(lines);
    const exposed = this.badges().filter(
      (badge) => !this.purged.has(badge) || reentered === undefined || reentered.has(foldName(badge)),
    );
    for (const badge of exposed) this.purged.add(badge);
    if (exposed.length > 0) this.purge(exposed);
  }
}

function reenteredIn(lines: string[]): Set<string> {
  const notices = lines.filter((line) => line.includes('"reentry"')).map((line): Notification => JSON.parse(line));
  return new Set(notices.flatMap((notice) => (notice.type === "reentry" ? [foldName(notice.badge)] : [])));
}
