import { checked, libc } from "./libc.ts";

const EPOLL_CLOEXEC = 0x80000;
const EPOLL_CTL_ADD = 1;
const EPOLL_CTL_DEL = 2;
const EPOLLIN = 0x1;
/** In words of 32 bits. `struct epoll_event` is packed on x64 alone. */
const [EVENT_WORDS, DATA_WORD] = process.arch === "x64" ? [3, 1] : [4, 2];
const MOST_EVENTS = 1024;

/** Tells with one system call which of many descriptors can be read. Closing a descriptor removes it. */
export class Epoll {
  private readonly fd: number = checked("epoll_create1", libc().epollCreate(EPOLL_CLOEXEC));
  private readonly events: Int32Array = new Int32Array(MOST_EVENTS * EVENT_WORDS);

  add(fd: number): void {
    const event = new Int32Array(EVENT_WORDS);
    event[0] = EPOLLIN;
    event[DATA_WORD] = fd;
    checked("epoll_ctl", libc().epollControl(this.fd, EPOLL_CTL_ADD, fd, event));
  }

  remove(fd: number): void {
    checked("epoll_ctl", libc().epollControl(this.fd, EPOLL_CTL_DEL, fd, null));
  }

  /** How many can be read now. It never waits, and a signal counts as none. */
  poll(): number {
    return Math.max(libc().epollWait(this.fd, this.events, MOST_EVENTS, 0), 0);
  }

  /** One of the descriptors that the last `poll` counted. */
  ready(index: number): number {
    return this.events[index * EVENT_WORDS + DATA_WORD];
  }
}
