import { writeSync } from "node:fs";
import { NANOS_PER_STAMP, stampNow } from "@quoteguard/sharedarraybuffer-ring";
import { send } from "@quoteguard/system/sockets";
import { ByteWriter } from "./byte-writer.ts";

/** A full socket answers with an exception, which costs some microseconds. So it is asked once a millisecond at most. */
const RETRY_STAMPS = 1e6 / NANOS_PER_STAMP;

/** The writing side of one socket. It never blocks: what the socket will not take yet waits here, up to a limit. */
export class Outlet {
  /** Write here, and it is sent at the end of the notifier's step. */
  readonly out: ByteWriter = new ByteWriter(4096);
  /** Why nothing more can be sent, once that is so. */
  failure: string | undefined = undefined;
  /** Whether that is the socket's doing, and not a limit of ours. */
  isPeerGone = false;
  private sent = 0;
  private isFull = false;
  private fullStamp = 0;

  constructor(
    readonly descriptor: number,
    private readonly maxBacklogBytes: number,
    /** Whether to call the system directly, which is quicker than Node's write and makes no garbage. It needs koffi. */
    private readonly sendsDirectly = false,
  ) {}

  get backlog(): number {
    return this.out.length - this.sent;
  }

  /** Whether, with so many bytes waiting, it is time to leave out what the peer can do without. */
  isFarBehind(backlog: number): boolean {
    return backlog * 4 > this.maxBacklogBytes;
  }

  checkBacklog(backlog: number): void {
    if (backlog <= this.maxBacklogBytes) return;
    this.fail(`it fell more than ${this.maxBacklogBytes} bytes behind, which is limits.backlogBytes`);
  }

  fail(cause: string): void {
    this.failure ??= cause;
  }

  /** Returns how many bytes the socket took. */
  flush(): number {
    if (this.failure !== undefined) {
      this.out.length = this.sent = 0;
      return 0;
    }
    const count = this.backlog > 0 && this.mayWrite() ? this.write() : 0;
    this.sent += count;
    if (this.sent * 2 >= this.out.length) {
      this.out.drop(this.sent);
      this.sent = 0;
    }
    this.checkBacklog(this.backlog);
    return count;
  }

  private mayWrite(): boolean {
    return !this.isFull || (stampNow() - this.fullStamp) >>> 0 >= RETRY_STAMPS;
  }

  private write(): number {
    this.isFull = false;
    // The made-up connections that keep the code warm have no socket.
    if (this.descriptor < 0) return this.backlog;
    // Whatever goes wrong is left for Node's write to name.
    const count = this.sendsDirectly && this.sent === 0 ? send(this.descriptor, this.out.bytes, this.backlog) : -1;
    if (count >= 0) return count;
    try {
      return writeSync(this.descriptor, this.out.bytes, this.sent, this.backlog);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      this.isPeerGone = code !== "EAGAIN" && code !== "EINTR";
      if (this.isPeerGone) this.fail(`writing to it failed (${code})`);
      this.isFull = true;
      this.fullStamp = stampNow();
      return 0;
    }
  }
}
