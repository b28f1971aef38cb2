import { ProtocolError, printable } from "../protocol-error.ts";
import { PacketFramer } from "./framer.ts";
import {
  decodeLoginAccepted,
  encodeLoginRequest,
  LoginRejection,
  MAX_LOGIN_TIMEOUT_MS,
  type SoupPosition,
} from "./login.ts";
import { CLIENT_HEARTBEAT, DEFAULT_TIMEOUT_MS, HEARTBEAT_INTERVAL_MS, LOGOUT, PacketType } from "./packets.ts";

export interface SoupLogin {
  user: string;
  password: string;
  /** Where to resume. By default, the current session from its first message. */
  from?: SoupPosition;
  /** 4.1 by default. */
  version?: "3.00" | "4.1";
  /** The server's silence after which the session ends. */
  timeoutMs?: number;
}

export interface SoupEnd {
  cause: "not-authorized" | "session-not-available" | "end-of-session" | "timeout" | "protocol" | "closed" | "logout";
  message: string;
}

export interface SoupListener {
  accepted?(position: SoupPosition): void;
  /** The bytes are valid during the call only. `sequence` is 0 for an unsequenced message. */
  message(buffer: Buffer, start: number, length: number, sequence: number): void;
  /** The server has had nothing to send for a while, so any replay is over. */
  heartbeat?(): void;
  debug?(text: string): void;
  /** Called once. The connection should then be closed. */
  ended?(end: SoupEnd): void;
}

/** The client's side of one SoupBinTCP connection. It owns no socket and no timer. */
export class SoupClientSession {
  /** What a later login should ask for, to carry on without a gap or a repeat. */
  readonly position: SoupPosition;
  state: "logging-in" | "open" | "ended" = "logging-in";

  private readonly framer = new PacketFramer();
  private readonly timeoutMs: number;
  private lastSentMs = 0;
  private lastReceivedMs: number;
  /** A flag and not a time, because reading the time makes garbage. `tick` turns one into the other. */
  private wasHeard = false;

  /** Sends the login request at once. */
  constructor(
    { user, password, from = { session: "", sequence: 1 }, version, timeoutMs = DEFAULT_TIMEOUT_MS }: SoupLogin,
    private readonly listener: SoupListener,
    private readonly write: (packets: Uint8Array) => void,
    private readonly clockMs: () => number,
  ) {
    this.position = { ...from };
    this.timeoutMs = timeoutMs;
    this.lastReceivedMs = clockMs();
    // The server is never asked for less patience than our own heartbeats need.
    const asked = Math.min(Math.max(timeoutMs, 2 * HEARTBEAT_INTERVAL_MS), MAX_LOGIN_TIMEOUT_MS);
    this.send(encodeLoginRequest({ user, password, ...from, timeoutMs: version === "3.00" ? undefined : asked }));
  }

  /** Sends whole packets, headers included. */
  send(packets: Uint8Array): void {
    if (this.state === "ended") return;
    this.lastSentMs = this.clockMs();
    this.write(packets);
  }

  /** A `ProtocolError` from the listener ends the session, and its message is not counted as read. */
  receive(chunk: Buffer, length: number = chunk.length): void {
    if (this.hasEnded()) return;
    this.wasHeard = true;
    this.framer.feed(chunk, length);
    try {
      while (!this.hasEnded() && this.framer.next()) this.handle(this.framer);
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      this.end("protocol", error.message);
    }
  }

  /** Call several times a second. */
  tick(): void {
    const nowMs = this.clockMs();
    if (this.wasHeard) this.lastReceivedMs = nowMs;
    this.wasHeard = false;
    if (nowMs - this.lastReceivedMs >= this.timeoutMs) {
      this.end("timeout", `the server sent nothing for ${this.timeoutMs} ms`);
    } else if (this.state === "open" && nowMs - this.lastSentMs >= HEARTBEAT_INTERVAL_MS) {
      this.send(CLIENT_HEARTBEAT);
    }
  }

  logout(): void {
    if (this.state === "open") this.send(LOGOUT);
    this.end("logout", "logged out");
  }

  end(cause: SoupEnd["cause"], message: string): void {
    if (this.hasEnded()) return;
    this.state = "ended";
    this.listener.ended?.({ cause, message });
  }

  private hasEnded(): boolean {
    return this.state === "ended";
  }

  private handle({ type, buffer, start, length }: PacketFramer): void {
    const open = this.state === "open";
    if (open && type === PacketType.sequenced) {
      this.listener.message(buffer, start, length, this.position.sequence);
      this.position.sequence++;
    } else if (open && type === PacketType.unsequenced) {
      this.listener.message(buffer, start, length, 0);
    } else if (!open && type === PacketType.loginAccepted) {
      Object.assign(this.position, decodeLoginAccepted(buffer, start, length));
      if (this.position.sequence === 0)
        throw new ProtocolError("login accepted at sequence number 0: expected 1 or more");
      this.state = "open";
      this.listener.accepted?.({ ...this.position });
    } else if (!open && type === PacketType.loginRejected) {
      if (buffer.toString("latin1", start, start + length) === LoginRejection.sessionNotAvailable) {
        this.end("session-not-available", "login rejected: the session is not available");
      } else {
        this.end("not-authorized", "login rejected: wrong user or password");
      }
    } else if (type === PacketType.endOfSession) {
      this.end("end-of-session", "the server ended the session");
    } else if (type === PacketType.debug) {
      this.listener.debug?.(printable(buffer.toString("latin1", start, start + length)));
    } else if (type === PacketType.serverHeartbeat) {
      this.listener.heartbeat?.();
    } else {
      const letter = printable(String.fromCharCode(type));
      throw new ProtocolError(`unexpected packet of type "${letter}" ${open ? "after" : "before"} the login`);
    }
  }
}
