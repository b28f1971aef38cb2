import { createRequire } from "node:module";
import { getSystemErrorMap } from "node:util";

type Pointer = ArrayBufferView | bigint | null;

/** A call that can also be made on a thread of Node's pool. */
interface Pooled<Arguments extends unknown[]> {
  (...values: Arguments): number;
  async(...values: [...Arguments, done: (error: unknown, result: number) => void]): void;
}

/** Each returns what its manual page says. This file alone knows that koffi makes the calls. */
interface Libc {
  mmap(at: null, bytes: number, protection: number, flags: number, fd: number, offset: number): number | bigint;
  munmap: Pooled<[at: bigint, bytes: number]>;
  madvise: Pooled<[at: bigint, bytes: number, advice: number]>;
  memfdCreate(name: string, flags: number): number;
  close(fd: number): number;
  fcntl(fd: number, command: number, argument: number): number;
  /** Returns the error's number, and does not set `errno`. */
  posixFallocate: Pooled<[fd: number, offset: number, bytes: number]>;
  epollCreate(flags: number): number;
  epollControl(epoll: number, operation: number, fd: number, event: Pointer): number;
  epollWait(epoll: number, events: Pointer, most: number, timeoutMs: number): number;
  recv(fd: number, into: Pointer, bytes: number, flags: number): number;
  send(fd: number, from: Pointer, bytes: number, flags: number): number;
  sendmsg(fd: number, message: Pointer, flags: number): number;
  recvmsg(fd: number, message: Pointer, flags: number): number;
  setAffinity(thread: number, bytes: number, mask: Pointer): number;
  getAffinity(thread: number, bytes: number, mask: Pointer): number;
  errno(): number;
  addressOf(bytes: ArrayBufferView): bigint;
  view(at: bigint, bytes: number): ArrayBuffer;
}

/** The part of koffi that is used, so that the types compile where it is not installed. */
interface Koffi {
  load(path: null): { func<Call>(declaration: string): Call };
  errno(): number;
  address(bytes: ArrayBufferView): bigint;
  view(at: bigint, bytes: number): ArrayBuffer;
}

let loaded: Libc | string | undefined;

/** Why the calls of this package cannot be made here, or undefined if they can. The first call loads koffi. */
export function whyNoSystemCalls(): string | undefined {
  loaded ??= load();
  return typeof loaded === "string" ? loaded : undefined;
}

/** Throws if `whyNoSystemCalls` gives a reason. */
export function libc(): Libc {
  loaded ??= load();
  if (typeof loaded === "string") throw new Error(loaded);
  return loaded;
}

/** Returns a call's result, or throws an error like those of `node:fs` if it says that the call failed. */
export function checked(call: string, result: number): number {
  if (result < 0) throw systemError(call, libc().errno());
  return result;
}

/** Makes a call that may take milliseconds without holding up this thread. */
export function inPool<Arguments extends unknown[]>(call: Pooled<Arguments>, ...values: Arguments): Promise<number> {
  return new Promise((resolve, reject) =>
    call.async(...values, (error, result) => (error ? reject(error) : resolve(result))),
  );
}

export function systemError(call: string, errno: number): NodeJS.ErrnoException {
  const [code, meaning] = getSystemErrorMap().get(-errno) ?? [`E${errno}`, "unknown error"];
  return Object.assign(new Error(`${code}: ${meaning}, ${call}`), { code, errno: -errno, syscall: call });
}

function load(): Libc | string {
  const { platform, arch } = process;
  if (platform !== "linux" || (arch !== "x64" && arch !== "arm64")) {
    return `it needs Linux on x64 or arm64, and this is ${platform} on ${arch}`;
  }
  try {
    return declare(createRequire(import.meta.url)("koffi"));
  } catch (error) {
    return `it needs the optional package koffi, which did not load (${(error as Error).message.split("\n")[0]})`;
  }
}

function declare(koffi: Koffi): Libc {
  const c = koffi.load(null);
  return {
    mmap: c.func("intptr_t mmap(void *, size_t, int, int, int, int64_t)"),
    munmap: c.func("int munmap(void *, size_t)"),
    madvise: c.func("int madvise(void *, size_t, int)"),
    memfdCreate: c.func("int memfd_create(const char *, unsigned int)"),
    close: c.func("int close(int)"),
    fcntl: c.func("int fcntl(int, int, long)"),
    posixFallocate: c.func("int posix_fallocate(int, int64_t, int64_t)"),
    epollCreate: c.func("int epoll_create1(int)"),
    epollControl: c.func("int epoll_ctl(int, int, int, void *)"),
    epollWait: c.func("int epoll_wait(int, void *, int, int)"),
    recv: c.func("int recv(int, void *, size_t, int)"),
    send: c.func("int send(int, void *, size_t, int)"),
    sendmsg: c.func("int sendmsg(int, void *, int)"),
    recvmsg: c.func("int recvmsg(int, void *, int)"),
    setAffinity: c.func("int sched_setaffinity(int, size_t, void *)"),
    getAffinity: c.func("int sched_getaffinity(int, size_t, void *)"),
    errno: koffi.errno,
    addressOf: koffi.address,
    view: koffi.view,
  };
}
