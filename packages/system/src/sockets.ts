import { constants } from "node:os";
import { checked, libc } from "./libc.ts";

const MSG_PEEK = 0x2;
const MSG_DONTWAIT = 0x40;
const MSG_NOSIGNAL = 0x4000;
const MSG_CMSG_CLOEXEC = 0x40000000;
const SOL_SOCKET = 1;
const SCM_RIGHTS = 1;

/** Reads without waiting. Returns the number of bytes, 0 at the end of the stream, or minus `errno`. */
export function receive(fd: number, into: Uint8Array, most: number = into.length): number {
  const count = libc().recv(fd, into, most, MSG_DONTWAIT);
  return count < 0 ? -libc().errno() : count;
}

/** As `receive`, but the bytes stay in the socket. */
export function peek(fd: number, into: Uint8Array): number {
  const count = libc().recv(fd, into, into.length, MSG_PEEK | MSG_DONTWAIT);
  return count < 0 ? -libc().errno() : count;
}

/** Writes the first `length` bytes without waiting. Returns how many were taken, or minus `errno`. */
export function send(fd: number, from: Uint8Array, length: number): number {
  const count = libc().send(fd, from, length, MSG_DONTWAIT | MSG_NOSIGNAL);
  return count < 0 ? -libc().errno() : count;
}

/** One block holds a `msghdr` (7 words of 64 bits), its `iovec` (2), a `cmsghdr` with a descriptor (3) and the bytes. */
enum Block {
  ControlLengthAt = 40,
  IovecAt = 56,
  ControlAt = 72,
  DescriptorAt = 88,
  BytesAt = 96,
}

const RECEIVED_BYTES = 1024;

function messageBlock(bytes: Uint8Array, descriptor: number): Buffer {
  const block = Buffer.from(new ArrayBuffer(Block.BytesAt + bytes.length));
  const base = libc().addressOf(block);
  const at = (offset: number): bigint => base + BigInt(offset);
  const header = [0n, 0n, at(Block.IovecAt), 1n, at(Block.ControlAt), BigInt(Block.BytesAt - Block.ControlAt), 0n];
  const controlBytes = 20n;
  new BigUint64Array(block.buffer, 0, 10).set([...header, at(Block.BytesAt), BigInt(bytes.length), controlBytes]);
  new Int32Array(block.buffer, Block.ControlAt + 8, 3).set([SOL_SOCKET, SCM_RIGHTS, descriptor]);
  block.set(bytes, Block.BytesAt);
  return block;
}

/** Writes at least one byte to a Unix socket, with a copy of `descriptor` attached. Returns how many were taken. */
export function sendDescriptor(fd: number, bytes: Uint8Array, descriptor: number): number {
  return checked("sendmsg", libc().sendmsg(fd, messageBlock(bytes, descriptor), MSG_DONTWAIT | MSG_NOSIGNAL));
}

/** Reads a Unix socket without waiting, and with any descriptor that is attached. Undefined while there is nothing. */
export function receiveDescriptor(fd: number): { bytes: Buffer; descriptor: number | undefined } | undefined {
  const block = messageBlock(new Uint8Array(RECEIVED_BYTES), -1);
  const count = libc().recvmsg(fd, block, MSG_DONTWAIT | MSG_CMSG_CLOEXEC);
  if (count < 0 && libc().errno() === constants.errno.EAGAIN) return undefined;
  const bytes = block.subarray(Block.BytesAt, Block.BytesAt + checked("recvmsg", count));
  return { bytes, descriptor: block[Block.ControlLengthAt] === 0 ? undefined : block.readInt32LE(Block.DescriptorAt) };
}
