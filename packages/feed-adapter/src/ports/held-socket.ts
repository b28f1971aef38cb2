import { Socket, type SocketConstructorOpts } from "node:net";
import { pollSocket } from "../polling/polled-sockets.ts";

/** What Node keeps behind a socket. It is not documented, but is the only way to a descriptor and to `onread` here. */
interface WithHandle {
  _handle: { fd: number } | null;
}

export const READ_BYTES = 65_536;
/** All connections read into this one buffer, and each read is used up before the next. */
const READ_BUFFER = Buffer.alloc(READ_BYTES);

export interface SocketEvents {
  /** Returns false to pause. */
  read(length: number, buffer: Buffer): boolean;
  /** The peer has finished, or the socket has failed. */
  lost(cause: string): void;
}

/**
 * An accepted socket that reads with no garbage, and whose descriptor stays open until `release`. The notifier writes
 * to that descriptor from its own thread. If Node closed it on a reset, the number could go to the next connection or
 * file, which would then get this one's notifications.
 */
export class HeldSocket extends Socket {
  readonly descriptor: number;
  private isReleased = false;
  private finishDestroy: (() => void) | undefined = undefined;

  /** `accepted` is paused, and is of no use afterwards. */
  constructor(
    accepted: Socket,
    private readonly events: SocketEvents,
    isPolled: boolean,
  ) {
    const handle = (accepted as unknown as WithHandle)._handle;
    const onread = { buffer: READ_BUFFER, callback: events.read };
    super({ handle, onread, allowHalfOpen: true } as SocketConstructorOpts);
    (accepted as unknown as WithHandle)._handle = null;
    accepted.destroy();
    this.descriptor = handle?.fd ?? -1;
    this.on("end", () => events.lost("the peer closed it"));
    // `_destroy` has already reported it.
    this.on("error", () => {});
    this.resume();
    if (isPolled) pollSocket(this, onread);
  }

  /** Closing a socket that has unread input resets it, and the peer may lose our last words. So it gets time to go. */
  release(graceMs: number): void {
    this.isReleased = true;
    if (this.finishDestroy !== undefined) {
      this.finishDestroy();
      return;
    }
    const timer = setTimeout(() => this.destroy(), graceMs);
    this.once("close", () => clearTimeout(timer));
    this.end();
    this.resume();
  }

  override _destroy(error: Error | null, done: (error?: Error | null) => void): void {
    if (this.isReleased) {
      super._destroy(error, done);
      return;
    }
    this.finishDestroy = (): void => super._destroy(error, done);
    this.events.lost(`it failed (${(error as NodeJS.ErrnoException | null)?.code})`);
  }
}
