import { ProtocolError, printable } from "@quoteguard/protocols/protocol-error";
import { SoupClientSession, type SoupEnd } from "@quoteguard/protocols/soupbintcp/client-session";
import type { SoupPosition } from "@quoteguard/protocols/soupbintcp/login";
import { Status, Subscription } from "@quoteguard/protocols/sqf/codes";
import { identify, layoutOf } from "@quoteguard/protocols/sqf/identify";
import { AB, Ab } from "@quoteguard/protocols/sqf/messages";
import { z } from "zod";
import type { FeedContext, FeedProtocol } from "./feed-protocol.ts";
import { PositionFile, todayIn, wasReadLately } from "./position-file.ts";
import type { ConnectionEnd, Wire } from "./reconnector.ts";
import type { SqfFeedSettings } from "./settings.ts";
import { SqfNotifications } from "./sqf-notifications.ts";

const positionSchema = z.object({
  session: z.string(),
  sequence: z.int().min(1),
  /** The type and time stamp of the first message, since a host may begin anew under the same session name. */
  opening: z.string(),
  /** The `sequence` at which the host said that the session was over, or 0. */
  endedAt: z.int().default(0),
  /** The day on which the session was last read, if that is known. */
  day: z.string().optional(),
});
type Position = z.output<typeof positionSchema>;
const OPENING_BYTES = 10;
const START: SoupPosition = { session: "", sequence: 1 };
const SUBSCRIPTION = Subscription.executions + Subscription.purges + Subscription.reentries;

export const SOUP_CAUSES: Record<SoupEnd["cause"], ConnectionEnd["cause"]> = {
  "not-authorized": "refused",
  timeout: "silence",
  protocol: "protocol",
  "session-not-available": "closed",
  "end-of-session": "closed",
  closed: "closed",
  logout: "closed",
};

/**
 * Takes fills from an SQF host. The instrument directory is part of the host's sequenced stream, so after a restart
 * the session is read again from its first message, passing over the fills that the journal already has.
 */
export class SqfSubscriber implements FeedProtocol {
  private readonly file: PositionFile<Position>;
  private readonly notifications: SqfNotifications;
  /** What the next login asks for. */
  private readonly resumeAt: SoupPosition = { ...START };
  /** Fills before this have gone to the intake, in this process or an earlier one. */
  private taken: Position;
  /** Since the position was last saved. */
  private wasRead = false;
  private readMs = -Infinity;

  constructor(
    private readonly settings: SqfFeedSettings,
    private readonly context: FeedContext,
  ) {
    const { positionPath, outlet } = context;
    const start = { ...START, opening: "", endedAt: 0 };
    this.file = new PositionFile(positionPath, positionSchema, start, (message) => outlet.alarm(message));
    this.taken = { ...this.file.position };
    this.notifications = new SqfNotifications(outlet);
  }

  get progress(): number {
    return this.taken.sequence;
  }

  open(wire: Wire): SoupClientSession {
    const { user, version, timeoutMs, badges } = this.settings;
    const { outlet, password = "", setUp } = this.context;
    let unanswered = badges.length;
    const session: SoupClientSession = new SoupClientSession(
      { user, password, version, timeoutMs, from: this.resumeAt },
      {
        accepted: (position) => {
          this.begin(position);
          const requests = badges.map((badge, i) =>
            AB.encode({ badge, messageId: BigInt(i), subscription: SUBSCRIPTION }),
          );
          session.send(Buffer.concat(requests));
        },
        message: (buffer, at, length, sequence) => {
          if (sequence === 1) this.checkOpening(buffer.toString("hex", at, at + Math.min(length, OPENING_BYTES)));
          if (layoutOf(buffer, at, length) === Ab) {
            checkSubscribed(buffer, at, length);
            if (--unanswered === 0) setUp(true);
          } else {
            this.notifications.take(buffer, at, length, sequence > 0 && sequence < this.taken.sequence);
          }
          if (sequence === 0) return;
          this.advance(sequence + 1);
          this.wasRead = true;
        },
        heartbeat: () => {
          this.notifications.endReplay();
          this.wasRead = true;
        },
        debug: (text) => outlet.warn(`the server says: ${text.slice(0, 200)}`),
        ended: ({ cause, message }) => {
          if (cause === "session-not-available") Object.assign(this.resumeAt, START);
          if (cause === "end-of-session") this.taken.endedAt = this.resumeAt.sequence;
          wire.ended({ cause: SOUP_CAUSES[cause], message });
        },
      },
      wire.write,
      () => performance.now(),
    );
    return session;
  }

  savePosition(): void {
    if (this.wasRead) {
      this.taken.day = todayIn(this.context.zone);
      this.readMs = performance.now();
    }
    this.wasRead = false;
    this.file.save(this.taken);
  }

  close(): void {
    this.file.close();
  }

  private begin(granted: SoupPosition): void {
    const asked = this.resumeAt.sequence;
    if (granted.session !== this.taken.session || granted.sequence < asked) {
      this.startOver(granted.session);
      if (asked > 1 && granted.sequence > 1)
        throw new ProtocolError("logging in again, to read the session from its start");
    }
    if (granted.sequence > this.taken.sequence) this.context.outlet.skipped(this.taken.sequence, granted.sequence - 1);
    this.advance(granted.sequence);
    this.notifications.beginReplay();
  }

  private checkOpening(opening: string): void {
    if (opening !== this.taken.opening) this.startOver(this.taken.session);
    this.taken.opening = opening;
  }

  /**
   * Only an end-of-session packet after its last message shows that the old session kept no fill from us. But an earlier
   * day's fills decide nothing today, so a daemon that is stopped each night does not begin each morning with a purge.
   */
  private startOver(session: string): void {
    const { outlet, zone } = this.context;
    const { sequence, endedAt, day } = this.taken;
    if (sequence > 1 && endedAt !== sequence) {
      const isRecent = this.wasRead || wasReadLately(this.readMs) || day === undefined || day === todayIn(zone);
      if (isRecent) outlet.begunAnew(`in session ${session}`);
      else outlet.warn(`the server has begun session ${session}, and that of ${day} was not read to its end`);
    }
    this.taken = { session, sequence: 1, opening: "", endedAt: 0 };
    Object.assign(this.resumeAt, START);
    this.notifications.directory.clear();
  }

  private advance(next: number): void {
    this.resumeAt.session = this.taken.session;
    this.resumeAt.sequence = next;
    if (next > this.taken.sequence) this.taken.sequence = next;
  }
}

function checkSubscribed(buffer: Buffer, at: number, length: number): void {
  identify(buffer, at, length);
  if (Ab.status.read(buffer, at) === Status.accepted) return;
  const { badge, status } = Ab.decode(buffer, at);
  throw new ProtocolError(printable(`the subscription for badge ${badge} was refused with status ${status}`));
}
