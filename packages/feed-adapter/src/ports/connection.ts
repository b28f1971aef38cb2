import type { Socket } from "node:net";
import { Space } from "@quoteguard/core/records/directory";
import { Id, Kind, originOf } from "@quoteguard/core/records/layout";
import { type Grant, OpenWord, RelayCode } from "@quoteguard/core/records/relay";
import { appendBytes, appendText } from "@quoteguard/core/records/text";
import type { Connections } from "./connections.ts";
import type { Feed } from "./feed.ts";
import { HeldSocket } from "./held-socket.ts";
import type { LoginRefusal } from "./logins.ts";
import { type Login, receivesEverything } from "./roles.ts";
import type { PortProtocol, Session } from "./session.ts";

const CLOSE_GRACE_MS = 1000;

/** A client of any port. This thread reads it; all that it is sent goes in order through the notifier. */
export class Connection {
  readonly feed: Feed;
  /** Set by `admit`. */
  login: Login | undefined = undefined;
  /** The silence after which it is closed, if there is such a limit. */
  timeoutMs: number | undefined = undefined;
  isClosed = false;
  /** The badges that it has quoted for. */
  readonly quotedBadges = new Set<number>();
  /** Resolves once its descriptor is closed. */
  readonly gone: Promise<void>;
  private readonly socket: HeldSocket;
  private readonly session: Session;
  private readonly openedMs: number = performance.now();
  private origin: number;
  private isCheckingLogin = false;
  private isWaitingForRoom = false;
  /** A flag and not a time, because reading the time makes garbage. `watch` turns one into the other. */
  private wasHeard = false;
  private heardMs: number = this.openedMs;

  constructor(
    readonly connections: Connections,
    readonly protocol: PortProtocol,
    readonly slot: number,
    /** The peer's address, without its port. */
    public host: string,
    accepted: Socket,
  ) {
    this.feed = connections.feed;
    this.origin = originOf(Id.None, slot);
    this.socket = new HeldSocket(accepted, {
      read: (length, buffer) => this.read(buffer, length),
      lost: (cause) => this.lose(cause),
    });
    this.gone = new Promise((resolve) => this.socket.once("close", () => resolve()));
    this.feed.begin(this.origin);
    const at = this.feed.sequencer.relay(RelayCode.Open);
    this.feed.sequencer.batch.records.words[at + OpenWord.Protocol] = protocol.id;
    this.feed.sequencer.batch.records.words[at + OpenWord.Descriptor] = this.socket.descriptor;
    this.session = protocol.open(this);
    this.feed.flush();
  }

  /** False while a login is being checked, and once it is closed. */
  get isReading(): boolean {
    return !this.isClosed && !this.isCheckingLogin;
  }

  /** When it last sent something, as of the last `watch`. */
  get lastHeardMs(): number {
    return this.heardMs;
  }

  /** Reading stops until `decided` is called, which then calls `admit` or `close`, and reads on. */
  logIn(user: string, password: string, decided: (result: Login | LoginRefusal) => void): void {
    const { logins } = this.connections;
    this.isCheckingLogin = true;
    void logins.check(user, password, this.host).then((result) => {
      this.isCheckingLogin = false;
      if (this.isClosed) return;
      // An unknown name stays out of the log: it may be a password in the wrong field.
      if (typeof result === "string") this.log("warn", `login ${result}`, { user: logins.find(user)?.user });
      this.feed.begin(this.origin);
      decided(result);
      if (this.finishRead()) this.socket.resume();
    });
  }

  /** From here on its events carry the login, and it gets its notifications. `terms` go to its subscriber as JSON. */
  admit(login: Login, terms: unknown): void {
    const { sequencer } = this.feed;
    this.login = login;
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
    if (this.wasHeard || this.isWaitingForRoom) this.heardMs = nowMs;
    this.wasHeard = false;
    if (this.login === undefined) {
      if (this.isReading && nowMs - this.openedMs > loginTimeoutMs)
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

  private read(buffer: Buffer, length: number): boolean {
    if (this.isClosed) return true;
    this.wasHeard = true;
    this.connections.hasRead = true;
    this.feed.begin(this.origin);
    this.session.read(this.login === undefined ? Buffer.from(buffer.subarray(0, length)) : buffer, length);
    return this.finishRead();
  }

  /** Returns whether to read on. A full ring pauses the socket, so that TCP holds the sender back and nothing is lost. */
  private finishRead(): boolean {
    if (this.feed.flush() || this.isClosed) return !this.isCheckingLogin;
    this.waitForRoom();
    return false;
  }

  private waitForRoom(): void {
    this.isWaitingForRoom = true;
    void this.feed.drained().then(() => {
      this.isWaitingForRoom = false;
      this.wasHeard = true;
      if (!this.isCheckingLogin && !this.socket.destroyed) this.socket.resume();
    });
  }

  private lose(cause: string): void {
    if (this.isReading) {
      this.feed.begin(this.origin);
      this.session.end?.();
    }
    this.close(cause);
  }
}
