import type { Socket } from "node:net";
import { hangUp } from "@quoteguard/protocols/session-socket";
import { type OnRead, pollSocket } from "../polling/polled-sockets.ts";
import type { Dialer } from "./endpoint.ts";

const TICK_MS = 50;
const FIRST_RETRY_MS = 50;
const MAX_RETRY_MS = 1000;
/** Exchanges lock a login that keeps failing. */
const MAX_RETRY_AFTER_REFUSAL_MS = 30_000;
const MAX_UNSENT_BYTES = 2 ** 20;
const READ_BYTES = 65_536;

export interface ConnectionEnd {
  /** `silence` has already used up the time-out. After `refused`, haste could get the login locked. */
  cause: "closed" | "silence" | "protocol" | "refused";
  message: string;
}

/** What a session has of its connection. */
export interface Wire {
  write(bytes: Uint8Array): void;
  /** To be called once, however the session ends. The connection is then closed, and another is made. */
  ended(end: ConnectionEnd): void;
}

/** A protocol's side of one connection. It owns no socket and no timer. */
export interface ClientSession {
  /** The bytes are valid during the call only. */
  receive(chunk: Buffer, length: number): void;
  tick(): void;
  end(cause: "closed", message: string): void;
  logout(): void;
}

export interface Client {
  /** Logs in over a new connection. */
  open(wire: Wire): ClientSession;
  /** An attempt has failed, or a session has ended. */
  disconnected(end: ConnectionEnd): void;
}

/** Keeps one connection to a server from `start` until `stop`, and reads it with no garbage. */
export class Reconnector {
  private readonly buffer: Buffer = Buffer.alloc(READ_BYTES);
  private socket: Socket | undefined = undefined;
  /** Ends whatever is under way: the wait, the attempt or the session. */
  private cancel = (): void => {};
  private isHeld = false;
  private isStopped = false;
  private failures = 0;

  constructor(
    private readonly dialer: Dialer,
    private readonly timeoutMs: number,
    private readonly client: Client,
  ) {}

  start(): void {
    let session: ClientSession | undefined;
    const onread: OnRead = {
      buffer: this.buffer,
      callback: (length, buffer) => {
        session?.receive(buffer, length);
        return !this.isHeld;
      },
    };
    const fail = (error: NodeJS.ErrnoException): void => {
      clearTimeout(timer);
      this.retry({ cause: "closed", message: messageOf(error) }, 0);
    };
    const socket = this.dialer.connect(onread, () => {
      clearTimeout(timer);
      socket.off("error", fail);
      session = this.open(socket);
      if (!("encrypted" in socket)) pollSocket(socket, onread);
    });
    const timer = setTimeout(() => socket.destroy(new Error("no answer")), Math.max(this.timeoutMs, MAX_RETRY_MS));
    socket.on("error", fail);
    this.socket = socket;
    this.cancel = () => {
      clearTimeout(timer);
      socket.destroy();
    };
  }

  /** Call it from within `receive`. Input then waits in TCP, and not in our memory, until `until` resolves. */
  hold(until: Promise<unknown>): void {
    this.isHeld = true;
    void until.then(() => {
      this.isHeld = false;
      this.socket?.resume();
    });
  }

  /** Logs out. */
  stop(): void {
    this.isStopped = true;
    this.cancel();
  }

  private open(socket: Socket): ClientSession {
    const openedMs = performance.now();
    const session = this.client.open({
      write: (bytes) => {
        if (socket.writableLength < MAX_UNSENT_BYTES) socket.write(bytes);
        else socket.destroy(new Error("the server does not read what we send"));
      },
      ended: (end) => {
        clearInterval(timer);
        hangUp(socket);
        this.retry(end, performance.now() - openedMs);
      },
    });
    // Timers run before reads, so after a stall of our own the tick waits for what the socket holds.
    const timer = setInterval(() => setImmediate(() => session.tick()), TICK_MS);
    socket.setNoDelay(true);
    socket.on("error", (error) => session.end("closed", messageOf(error)));
    socket.on("close", () => session.end("closed", "the server closed the connection"));
    this.cancel = () => session.logout();
    return session;
  }

  private retry(end: ConnectionEnd, lastedMs: number): void {
    if (this.isStopped) return;
    if (lastedMs > MAX_RETRY_MS && end.cause !== "refused") this.failures = 0;
    const longestMs = end.cause === "refused" ? MAX_RETRY_AFTER_REFUSAL_MS : MAX_RETRY_MS;
    const timer = setTimeout(() => this.start(), Math.min(FIRST_RETRY_MS * 2 ** this.failures++, longestMs));
    this.cancel = () => clearTimeout(timer);
    this.client.disconnected(end);
  }
}

/** Failing on every address of a host gives an error with a code and no message. */
export function messageOf(error: NodeJS.ErrnoException): string {
  return error.message || String(error.code);
}
