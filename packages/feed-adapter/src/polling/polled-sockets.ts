import type { Socket } from "node:net";
import { constants } from "node:os";
import { Epoll } from "@quoteguard/system/epoll";
import { systemError } from "@quoteguard/system/libc";
import { peek, receive } from "@quoteguard/system/sockets";
import { type PolledSource, poller } from "./poller.ts";

/** The `onread` option that the socket was made with. */
export interface OnRead {
  buffer: Buffer;
  /** Returns false to pause. */
  callback(length: number, buffer: Buffer): boolean;
}

/** What Node keeps behind a socket. It is not documented, but nothing else tells the descriptor or a pause. */
interface Handle {
  fd: number;
  /** False while the socket is paused. */
  reading: boolean;
  readStart(): number;
  readStop(): number;
}

interface WithHandle {
  _handle: Handle | null;
}

interface Polled extends OnRead {
  socket: Socket & WithHandle;
}

/**
 * Reads sockets in place of the event loop, whose reads are slower and make garbage. Node still pauses, resumes and
 * closes each, and gets it back at the end of its stream, so that its owner sees no difference.
 */
class PolledSockets implements PolledSource {
  private readonly epoll: Epoll = new Epoll();
  private readonly byDescriptor: (Polled | undefined)[] = [];
  private openCount = 0;

  add(socket: Socket & WithHandle, { buffer, callback }: OnRead): void {
    const handle = socket._handle;
    if (handle === null) return;
    const { fd } = handle;
    const polled = { socket, buffer, callback };
    try {
      this.epoll.add(fd);
    } catch {
      // The kernel watches no more for this user. The event loop still reads the socket, a millisecond later at most.
      return;
    }
    handle.readStop();
    handle.readStart = (): number => 0;
    this.byDescriptor[fd] = polled;
    this.openCount++;
    socket.once("close", () => {
      this.openCount--;
      if (this.byDescriptor[fd] === polled) this.byDescriptor[fd] = undefined;
    });
  }

  step(): number {
    const count = this.openCount === 0 ? 0 : this.epoll.poll();
    for (let index = 0; index < count; index++) this.read(this.epoll.ready(index));
    return count;
  }

  /** Taking bytes out of a socket can send an acknowledgement, which takes microseconds. So they are acted on first. */
  private read(fd: number): void {
    const polled = this.byDescriptor[fd];
    if (polled === undefined || polled.socket._handle?.reading !== true) return;
    const length = peek(fd, polled.buffer);
    if (length > 0) {
      try {
        if (polled.callback(length, polled.buffer) === false) polled.socket.pause();
      } finally {
        if (polled.socket._handle !== null) receive(fd, polled.buffer, length);
      }
    } else if (length === 0) this.giveBack(polled.socket._handle);
    else if (length !== -constants.errno.EAGAIN) polled.socket.destroy(systemError("read", -length));
  }

  private giveBack(handle: Handle): void {
    this.epoll.remove(handle.fd);
    Reflect.deleteProperty(handle, "readStart");
    handle.readStart();
  }
}

let sockets: PolledSockets | undefined;

/** Has a connected socket polled, if this thread spins. It is paused, resumed and closed as ever. */
export function pollSocket(socket: Socket, onread: OnRead): void {
  if (!poller.isSpinning) return;
  if (sockets === undefined) {
    sockets = new PolledSockets();
    poller.add(sockets);
  }
  sockets.add(socket as Socket & WithHandle, onread);
}
