import { connect, type Socket } from "node:net";
import { type ConnectionOptions, connect as connectTls } from "node:tls";
import type { Address } from "@quoteguard/feed-adapter/net/address";
import { Framed, LineFramer } from "@quoteguard/feed-adapter/ports/lines/framer";
import type { BlockInForce, LockInForce } from "@quoteguard/protocols/lines/blocks";

/** Well within the shortest time-out that a login can have. */
const HEARTBEAT_MS = 100;
/** A throttled login waits up to three seconds for its turn. */
const LOGIN_TIMEOUT_MS = 5000;
const MAX_LINE_BYTES = 2 ** 24;

export interface Message {
  type: string;
  message?: string;
  answers?: string;
  next?: number;
  seq?: number;
  locks?: LockInForce[];
  blocks?: BlockInForce[];
}

export interface LinkHandlers {
  message(message: Message): void;
  /** Called once, unless the link was dropped from this side. */
  lost(error: Error, wasSilent: boolean): void;
}

/** One connection to the JSON Lines port, with heartbeats both ways. */
export class Link {
  private readonly socket: Socket;
  private readonly framer: LineFramer = new LineFramer(MAX_LINE_BYTES);
  private readonly timer: NodeJS.Timeout;
  private heardMs: number = performance.now();
  private hasAnswered = false;
  private isDropped = false;

  constructor(
    address: Address,
    tls: boolean | ConnectionOptions | undefined,
    private readonly timeoutMs: number,
    private readonly handlers: LinkHandlers,
  ) {
    this.socket = tls ? connectTls({ ...address, ...(tls === true ? {} : tls) }) : connect(address);
    this.socket.setNoDelay(true);
    this.socket.on("data", (chunk: Buffer) => this.read(chunk));
    this.socket.on("error", (error) => this.lose(error));
    this.socket.on("close", () => this.lose(new Error("the daemon closed the connection")));
    // After the socket has been read, so that a pause of this process is not taken for the daemon's silence.
    this.timer = setInterval(() => setImmediate(() => this.beat()), HEARTBEAT_MS);
  }

  write(line: string): void {
    this.socket.write(`${line}\n`);
  }

  drop(): void {
    this.isDropped = true;
    clearInterval(this.timer);
    this.socket.destroy();
  }

  private read(chunk: Buffer): void {
    this.heardMs = performance.now();
    this.hasAnswered = true;
    const { framer } = this;
    framer.feed(chunk, chunk.length);
    for (let framed = framer.next(); framed !== Framed.Nothing && !this.isDropped; framed = framer.next()) {
      const message = framed === Framed.Line ? parseMessage(framer.text()) : undefined;
      if (message === undefined) this.lose(new Error("the peer does not speak quoteguard's JSON Lines"));
      else this.deliver(message);
    }
  }

  /** A handler's exception is raised by itself, so that it cannot take the purges behind it in this read with it. */
  private deliver(message: Message): void {
    try {
      this.handlers.message(message);
    } catch (error) {
      process.nextTick(() => {
        throw error;
      });
    }
  }

  private beat(): void {
    if (this.isDropped) return;
    const limitMs = this.hasAnswered ? this.timeoutMs : LOGIN_TIMEOUT_MS;
    if (performance.now() - this.heardMs > limitMs) this.lose(new Error(`nothing came for ${limitMs} ms`), true);
    else if (this.hasAnswered) this.write('{"type":"heartbeat"}');
  }

  private lose(error: Error, wasSilent = false): void {
    if (this.isDropped) return;
    this.drop();
    this.handlers.lost(error, wasSilent);
  }
}

function parseMessage(line: string): Message | undefined {
  try {
    const message = JSON.parse(line);
    return typeof message?.type === "string" ? message : undefined;
  } catch {
    return undefined;
  }
}
