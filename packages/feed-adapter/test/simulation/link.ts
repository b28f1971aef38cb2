import { EventEmitter } from "node:events";
import { loop } from "./event-loop.ts";

const READ_BUFFER = Buffer.alloc(65_536);

/** A connection in memory. To the daemon it is a socket, whose input is split and joined at random. */
export class Link extends EventEmitter {
  /** Set by the daemon's side: `read(length, buffer)` returns false to pause. */
  read = undefined;
  /** Set by the peer, for what the daemon writes. */
  hear = () => {};
  /** False once either side has closed it. */
  isOpen = true;
  isGone = false;
  isPaused = false;
  writableLength = 0;
  inFlight = Buffer.alloc(0);
  heldUntilMs = 0;

  constructor(random) {
    super();
    this.random = random;
  }

  /** From the peer. */
  send(bytes) {
    if (this.isOpen) this.inFlight = Buffer.concat([this.inFlight, Buffer.from(bytes)]);
  }

  /** What is in flight is lost from any byte on. */
  cut() {
    this.inFlight = this.inFlight.subarray(0, this.random.int(0, this.inFlight.length));
    this.isOpen = false;
  }

  /** Gives the daemon one read, or the end of the stream. Returns false if there is neither. */
  poll() {
    const { inFlight, random } = this;
    if (this.isGone || this.isPaused || loop.nowMs < this.heldUntilMs) return false;
    if (inFlight.length === 0) {
      if (!this.isOpen) this.destroy();
      return this.isGone;
    }
    const length = inFlight.copy(READ_BUFFER, 0, 0, random.chance(0.2) ? random.int(1, inFlight.length) : undefined);
    this.inFlight = inFlight.subarray(length);
    if (this.read(length, READ_BUFFER) === false) this.pause();
    return true;
  }

  write(bytes) {
    if (this.isOpen) this.hear(Buffer.from(bytes));
  }

  pause() {
    this.isPaused = true;
  }

  resume() {
    this.isPaused = false;
  }

  setNoDelay() {}

  end() {
    this.isOpen = false;
  }

  destroy() {
    if (this.isGone) return;
    this.isOpen = false;
    this.isGone = true;
    this.emit("close");
  }
}

/** In place of the ports' own, which needs a descriptor. With `new`, it gives the link itself. */
function HeldSocket(link, { read, lost }) {
  link.read = read;
  return link.on("close", () => lost("the peer closed it"));
}

export const heldSocket = { READ_BYTES: READ_BUFFER.length, HeldSocket };
