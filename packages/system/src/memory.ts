import { closeSync, ftruncateSync } from "node:fs";
import { checked, libc, systemError } from "./libc.ts";

const PROT_READ_WRITE = 0x1 | 0x2;
const MAP_SHARED = 0x1;
const MFD_CLOEXEC_AND_SEALING = 0x1 | 0x2;
const F_ADD_SEALS = 1033;
const SEAL_SEALS_SHRINK_AND_GROW = 0x1 | 0x2 | 0x4;

/** The start of a file as memory, shared with every process that maps it. The descriptor may be closed afterwards. */
export class Mapping {
  /** `Atomics.load` and `store` work on it. Any use after `unmap` kills the process. */
  readonly buffer: ArrayBuffer;
  readonly address: bigint;
  private isMapped = true;

  constructor(fd: number, bytes: number) {
    const address = libc().mmap(null, bytes, PROT_READ_WRITE, MAP_SHARED, fd, 0);
    checked("mmap", Number(address));
    this.address = BigInt(address);
    this.buffer = libc().view(this.address, bytes);
  }

  unmap(): void {
    if (!this.isMapped) return;
    this.isMapped = false;
    checked("munmap", libc().munmap(this.address, this.buffer.byteLength));
  }
}

/** Gives a file its first `bytes` on the disk, so that no store into them can find the disk full. */
export function allocate(fd: number, bytes: number): void {
  const errno = libc().posixFallocate(fd, 0, bytes);
  if (errno !== 0) throw systemError("fallocate", errno);
}

/** The descriptor of zeroed memory whose size nobody can change, so that a peer cannot make our accesses fault. */
export function createSealedMemory(name: string, bytes: number): number {
  const fd = checked("memfd_create", libc().memfdCreate(name, MFD_CLOEXEC_AND_SEALING));
  try {
    ftruncateSync(fd, bytes);
    allocate(fd, bytes);
    checked("fcntl", libc().fcntl(fd, F_ADD_SEALS, SEAL_SEALS_SHRINK_AND_GROW));
  } catch (error) {
    closeSync(fd);
    throw error;
  }
  return fd;
}
