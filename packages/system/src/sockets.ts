import { checked, libc } from "./libc.ts";

const MSG_DONTWAIT = 0x40;
const MSG_NOSIGNAL = 0x4000;
const SOL_SOCKET = 1;
const SCM_RIGHTS = 1;

/** Reads without waiting. Returns the number of bytes, 0 at the end of the stream, or minus `errno`. */
export function receive(fd: number, into: Uint8Array): number {
  const count = libc().recv(fd, into, into.length, MSG_DONTWAIT);
  return count < 0 ? -libc().errno() : count;
}

/** Writes the first `length` bytes without waiting. Returns how many were taken, or minus `errno`. */
export function send(fd: number, from: Uint8Array, length: number): number {
  const count = libc().send(fd, from, length, MSG_DONTWAIT | MSG_NOSIGNAL);
  return count < 0 ? -libc().errno() : count;
}

/** Writes at least one byte to a Unix socket, with a copy of `descriptor` attached. Returns how many were taken. */
export function sendDescriptor(fd: number, bytes: Uint8Array, descriptor: number): number {
  // One block holds a `msghdr` (7 words of 64 bits), its `iovec` (2), its `cmsghdr` with the descriptor (3) and the bytes.
  const [iovecAt, controlAt, bytesAt] = [56, 72, 96];
  const block = new Uint8Array(new ArrayBuffer(bytesAt + bytes.length));
  const base = libc().addressOf(block);
  const at = (offset: number): bigint => base + BigInt(offset);
  const header = [0n, 0n, at(iovecAt), 1n, at(controlAt), BigInt(bytesAt - controlAt), 0n];
  const controlBytes = 20n;
  new BigUint64Array(block.buffer, 0, 10).set([...header, at(bytesAt), BigInt(bytes.length), controlBytes]);
  new Int32Array(block.buffer, controlAt + 8, 3).set([SOL_SOCKET, SCM_RIGHTS, descriptor]);
  block.set(bytes, bytesAt);
  return checked("sendmsg", libc().sendmsg(fd, block, MSG_DONTWAIT | MSG_NOSIGNAL));
}
