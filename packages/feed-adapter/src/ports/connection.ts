import type { Socket } from "node:net";
import { Space } from "@quoteguard/core/records/directory";
import { Id, Kind, originOf } from "@quoteguard/core/records/layout";
import { type Grant, OpenWord, type Protocol, RelayCode } from "@quoteguard/core/records/relay";
import { appendBytes, appendText } from "@quoteguard/core/records/text";
import { IntakeCount } from "../intake/alarms.ts";
import { Cost, Pace } from "../intake/pace.ts";
import type { Source } from "../intake/source.ts";
import { poller } from "../polling/poller.ts";
import type { Admissions } from "./admissions.ts";
import type { Feed } from "./feed.ts";
import { HeldSocket, READ_BYTES } from "./held-socket.ts";
import type { LoginRefusal, Logins } from "./logins.ts";
import { type Login, receivesEverything } from "./roles.ts";
import type { PortLimits, Session } from "./session.ts";

const CLOSE_GRACE_MS = 1000;

/** What a port speaks. Its other half is a `SubscriberProtocol` on the notifier's thread. */
export interface PortProtocol {
  readonly id: Protocol;
  /** Its key under `listen`. */
  readonly name: string;
  /** Its fills do not come through the socket, so a thread that spins need not spend system calls on that. */
  readonly isSocketQuiet?: boolean;
  open(connection: Connection): Session;
  /** The bytes that tell a peer why its connection ends. */
  farewell(cause: string): Uint8Array;
}

/** What a connection needs of the `Connections` that it is one of. */
interface Siblings {
  readonly feed: Feed;
  readonly logins: Logins;
  readonly admissions: Admissions;
  readonly limits: PortLimits;
  readonly quoters: { add(badge: number): void; remove(badge: number): boolean };
  hasRead: boolean;
  readonly onRequiredLogin: (() => void) | undefined;
  hasRoomFor(login: Login): boolean;
  closed(connection: Connection): void;
  mayLogStranger(): boolean;
}

const NOTHING: Buffer = Buffer.alloc(0);

const giveWay = (resume: () => void): void => poller.giveWay(resume);

/** A client of any port. This thread reads it; all that it is sent goes in order through the notifier. */
export class Connection {
  readonly feed: Feed;
  /** The login whose password it has given. It counts as one of that login's while it waits to be admitted. */
  proven: Login | undefined = undefined;
  /** Set by `admit`. */
  login: Login | undefined = undefined;
  source: Source | undefined = undefined;
  /** Its login's, once it has one. */
  pace: Pace = new Pace();
  /** The silence after which it is closed, if there is such a limit. */
  timeoutMs: number | undefined = undefined;
  isClosed = false;
  /** False once it has chosen to be sent no purges, as SQF allows. */
  isSentPurges = true;
  /** The badges that it has quoted for. */
  readonly quotedBadges = new Set<number>();
  /** Resolves once its descriptor is closed. */
  readonly gone: Promise<void>;
  private readonly socket: HeldSocket;
  private readonly session: Session;
  readonly openedMs: number = performance.now();
  private origin: number;
  private isCheckingLogin = false;
  /** Whether its login came just after a blind spell, so that what came with it may have been sent in the spell. */
  private followsSpell = false;
  /** While it is left unread: for its login, for room in a ring, for its rate, or for the others to have their turn. */
  private isHeld = false;
  private turnLeft: number = Cost.Turn;
  /** What the session had not taken when reading stopped. */
  private unread: Buffer = NOTHING;
  private unreadBytes = 0;
  /** Why the peer will send no more, if that was learnt while some of its input was still unread. */
  private lossCause: string | undefined = undefined;
  /** A flag and not a time, because reading the time makes garbage. `watch` turns one into the other. */
  private wasHeard = false;
  private heardMs: number = this.openedMs;

  constructor(
    readonly connections: Siblings,
    readonly protocol: PortProtocol,
    readonly slot: number,
    /** The peer's address, without its port. */
    public host: string,
    accepted: Socket,
  ) {
    this.feed = connections.feed;
    this.origin = originOf(Id.None, slot);
    this.socket = new HeldSocket(
      accepted,
      {
        read: (length, buffer) => this.receive(buffer, length),
        lost: (cause) => this.lose(cause),
      },
      !protocol.isSocketQuiet,
    );
    this.gone = new Promise((resolve) => this.socket.once("close", () => resolve()));
    this.feed.begin(this.origin);
    const at = this.feed.sequencer.relay(RelayCode.Open);
    this.feed.sequencer.batch.records.words[at + OpenWord.Protocol] = protocol.id;
    this.feed.sequencer.batch.records.words[at + OpenWord.Descriptor] = this.socket.descriptor;
    this.session = protocol.open(this);
    this.feed.flush();
  }

  /** Whether it is to be read at all just now. */
  get isReadable(): boolean {
    return !this.isClosed && !this.isHeld;
  }

  /** Whether the session may take another message. False during a login, at the end of a turn, and once it is closed. */
  get isReading(): boolean {
    return this.pace.turnLeft > 0 && !this.isClosed && !this.isCheckingLogin;
  }

  /** When it last sent something, as of the last `watch`. */
  get lastHeardMs(): number {
    return this.heardMs;
  }

  /** Reading stops until `decided` is called, which then calls `admit` or `close`. */
  logIn(user: string, password: string, decided: (result: Login | LoginRefusal) => void): void {
    const { connections } = this;
    const { logins } = connections;
    this.isCheckingLogin = true;
    this.followsSpell = this.feed.intake.blindness.isRecent;
    void logins.check(user, password, this.host).then((checked) => {
      if (this.isClosed) return;
      const result = typeof checked === "string" || connections.hasRoomFor(checked) ? checked : "crowded";
      if (typeof result === "string") {
        // An unknown name stays out of the log: it may be a password in the wrong field.
        this.log("warn", `login ${result}`, { user: logins.find(user)?.user });
        this.endLogin(() => decided(result));
      } else {
        this.proven = result;
        connections.admissions.request(result, () => this.endLogin(() => decided(result)));
      }
    });
  }

  /** From here on its events carry the login, and it gets its notifications. `terms` go to its subscriber as JSON. */
  admit(login: Login, terms: unknown): void {
    const { sequencer } = this.feed;
    this.login = login;
    this.source = this.feed.intake.sourceOf(login);
    this.pace = this.source.pace;
    if (this.followsSpell && this.unreadBytes > 0) this.feed.intake.blindness.fallBehind(this.source);
    this.timeoutMs = login.timeoutMs;
    this.wasHeard = true;
    this.origin = originOf(sequencer.name(Space.Login, login.user), this.slot);
    sequencer.origin = this.origin;
    const scope = {
      everything: receivesEverything(login.role),
      badges: login.badges.map((badge) => sequencer.name(Space.Badge, badge)),
      clearingFirm: login.clearingFirm === undefined ? Id.None : sequencer.name(Space.ClearingFirm, login.clearingFirm),
    };
    appendText(sequencer.batch, Kind.RelayText, JSON.stringify({ scope, terms } satisfies Grant));
    sequencer.relay(RelayCode.Grant);
    this.log("info", "logged in", { role: login.role });
  }

  /** The bytes follow the results of all that it has sent so far. Call it from within the session. */
  send(bytes: Uint8Array, start = 0, end: number = bytes.length): void {
    if (this.isClosed) return;
    appendBytes(this.feed.sequencer.batch, Kind.RelayText, bytes, start, end);
    this.feed.sequencer.relay(RelayCode.Send);
  }

  /** Call it for each quote: the badge is purged when the last connection that has quoted for it is gone. */
  quoted(badge: number): void {
    if (this.quotedBadges.has(badge)) return;
    this.quotedBadges.add(badge);
    this.connections.quoters.add(badge);
  }

  /** Tells the peer why, in its protocol's words, and closes. */
  dismiss(cause: string): void {
    if (this.isClosed) return;
    this.feed.begin(this.origin);
    this.withdrawQuotes();
    this.send(this.protocol.farewell(cause));
    this.close(cause);
  }

  /** The peer still gets all that was sent before. `cause` is for the log. */
  close(cause: string): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.feed.begin(this.origin);
    this.feed.sequencer.relay(RelayCode.Close);
    this.withdrawQuotes();
    this.feed.flush();
    this.connections.closed(this);
    this.session.closed?.();
    this.log("info", "connection closed", { cause });
  }

  /** Purges the badges that no other connection quotes for. */
  withdrawQuotes(): void {
    this.feed.begin(this.origin);
    for (const badge of this.quotedBadges) {
      if (this.connections.quoters.remove(badge)) this.feed.purge(badge, "disconnect");
    }
    this.quotedBadges.clear();
  }

  /**
   * The notifier can send it nothing more. A peer that has gone may have left fills unread in the socket, so it is
   * closed only once that has run dry.
   */
  broken(cause: string, isPeerGone: boolean): void {
    if (this.isClosed) return;
    if (isPeerGone) {
      this.timeoutMs = Math.min(this.timeoutMs ?? CLOSE_GRACE_MS, CLOSE_GRACE_MS);
      return;
    }
    this.log("warn", "subscriber cut off", { cause });
    this.close(cause);
  }

  /** The notifier has let go of the descriptor. */
  release(): void {
    this.socket.release(CLOSE_GRACE_MS);
  }

  /** Called several times a second, to enforce the time-outs. Time for which we do not read is not held against it. */
  watch(nowMs: number): void {
    const { loginTimeoutMs } = this.connections.limits;
    if (this.session.isAlive?.() || this.wasHeard || this.isHeld) this.heardMs = nowMs;
    this.wasHeard = false;
    if (this.login === undefined) {
      if (!this.isCheckingLogin && nowMs - this.openedMs > loginTimeoutMs)
        this.dismiss(`no login within ${loginTimeoutMs} ms`);
    } else if (this.timeoutMs !== undefined && nowMs - this.heardMs > this.timeoutMs) {
      this.dismiss(`nothing was received for ${this.timeoutMs} ms`);
    }
  }

  log(level: "info" | "warn", message: string, fields: Record<string, unknown> = {}): void {
    if (this.login === undefined && !this.connections.mayLogStranger()) return;
    this.feed.reporter.log(level, message, {
      port: this.protocol.name,
      peer: this.host,
      user: this.login?.user,
      ...fields,
    });
  }

  /** Takes bytes that came from its socket, while it `isReadable`. Returns whether to read on. */
  receive(buffer: Buffer, length: number): boolean {
    if (this.isClosed) return true;
    this.beginRead(this.turnLeft);
    const taken = this.session.read(buffer, length);
    // A read that did not fill the buffer has emptied the socket, so the others have their turn anyway.
    this.turnLeft = length < READ_BYTES ? Cost.Turn : this.turnLeft - this.pace.spent;
    if (taken < length) this.keep(buffer, taken, length);
    this.endRead();
    if (this.isReadable && (taken < length || this.turnLeft <= 0)) this.holdUntil(giveWay);
    return this.isClosed || !this.isHeld;
  }

  /** For input that does not come through the socket: call it while `isReadable`, read while `isReading`, then `endRead`. */
  beginRead(most: number = Cost.Turn): void {
    this.wasHeard = true;
    this.connections.hasRead = true;
    this.feed.begin(this.origin);
    this.pace.beginTurn(this.feed.clock, most);
  }

  /** A full ring or a login's rate leaves the input where it is, so that the sender is held back and nothing is lost. */
  endRead(): void {
    const hasRoom = this.feed.flush();
    if (!this.isReadable) return;
    if (this.isCheckingLogin) this.hold();
    else if (this.pace.waitMs > 0) this.waitForPace();
    else if (!hasRoom) this.waitForRoom();
  }

  /** Returns whether it was admitted. */
  private endLogin(decide: () => void): boolean {
    if (this.isClosed) return false;
    this.isCheckingLogin = false;
    this.feed.begin(this.origin);
    decide();
    this.feed.flush();
    if (this.login?.required) this.connections.onRequiredLogin?.();
    this.readOn();
    return this.login !== undefined;
  }

  private waitForPace(): void {
    this.feed.intake.alarms.counts[IntakeCount.Slowdowns]++;
    this.holdUntil((resume) => setTimeout(resume, this.pace.waitMs));
  }

  private waitForRoom(): void {
    this.holdUntil((resume) => this.feed.drained().then(resume));
  }

  private keep(buffer: Buffer, start: number, end: number): void {
    if (this.unread.length < end - start) this.unread = Buffer.allocUnsafeSlow(end - start);
    this.unreadBytes = buffer.copy(this.unread, 0, start, end);
  }

  private hold(): void {
    this.isHeld = true;
    this.socket.pause();
  }

  private holdUntil(wait: (resume: () => void) => unknown): void {
    this.hold();
    wait(() => this.readOn());
  }

  private readOn(): void {
    if (this.isClosed) return;
    const length = this.unreadBytes;
    this.isHeld = false;
    this.wasHeard = true;
    this.turnLeft = Cost.Turn;
    this.unreadBytes = 0;
    this.session.resumed?.();
    if (length > 0) this.receive(this.unread, length);
    if (!this.isReadable) return;
    if (this.lossCause !== undefined) this.lose(this.lossCause);
    else this.socket.resume();
  }

  private lose(cause: string): void {
    this.lossCause = cause;
    if (this.isClosed || this.unreadBytes > 0) return;
    if (!this.isCheckingLogin) {
      this.feed.begin(this.origin);
      this.session.end?.();
    }
    this.close(cause);
  }
}
