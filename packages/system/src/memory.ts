import { ftruncateSync } from "node:fs";
import { checked, inPool, libc, systemError } from "./libc.ts";

const PROT_READ_WRITE = 0x1 | 0x2;
const MAP_SHARED = 0x1;
const MADV_RANDOM = 1;
const MADV_POPULATE = { reading: 22, writing: 23 };
/** The largest that Linux uses on these processors, so that a multiple of it starts a page on any. */
const PAGE_BYTES = 65_536;
const MFD_CLOEXEC_AND_SEALING = 0x1 | 0x2;
const F_ADD_SEALS = 1033;
const SEAL_SEALS_SHRINK_AND_GROW = 0x1 | 0x2 | 0x4;

/** The start of a file as memory, shared with every process that maps it. The descriptor may be closed afterwards. */
export class Mapping {
  /** `Atomics.load` and `store` work on it. Any use after `unmap` kills the process. */
  readonly buffer: ArrayBuffer;
  readonly address: bigint;
  private isMapped = true;

  /** V8 counts every view towards its next full collection, so of a large mapping `buffer` may show only the start. */
  constructor(
    fd: number,
    private readonly bytes: number,
    viewedBytes: number = bytes,
  ) {
    const address = libc().mmap(null, bytes, PROT_READ_WRITE, MAP_SHARED, fd, 0);
    checked("mmap", Number(address));
    this.address = BigInt(address);
    this.buffer = libc().view(this.address, viewedBytes);
  }

  /** Any other part of it. */
  view(offset: number, bytes: number): ArrayBuffer {
    return libc().view(this.address + BigInt(offset), bytes);
  }

  /** Without this the kernel reads ahead in large pieces, and writes a whole piece back for each byte that changes. */
  keepPagesSmall(): void {
    checked("madvise", libc().madvise(this.address, this.bytes, MADV_RANDOM));
  }

  /**
   * Takes the page faults of these bytes now, on another thread, and changes none. Before Linux 5.14 it does nothing.
   * It follows every sync of a mapped journal, so it calls back, which makes less garbage than a promise.
   */
  touch(from: number, to: number, purpose: keyof typeof MADV_POPULATE, done: () => void = () => {}): void {
    const start = from - (from % PAGE_BYTES);
    const bytes = Math.min(to, this.bytes) - start;
    if (!this.isMapped || bytes <= 0) done();
    else libc().madvise.async(this.address + BigInt(start), bytes, MADV_POPULATE[purpose], done);
  }

  /** As `unmap`, on another thread. */
  async unmapAsync(): Promise<void> {
    if (!this.isMapped) return;
    this.isMapped = false;
    await inPool(libc().munmap, this.address, this.bytes);
  }

  unmap(): void {
    if (!this.isMapped) return;
    this.isMapped = false;
    checked("munmap", libc().munmap(this.address, this.bytes));
  }
}

/** Gives a file its first `bytes` on the disk, so that no store into them can find the disk full. */
export function allocate(fd: number, bytes: number): void {
  const errno = libc().posixFallocate(fd, 0, bytes);
  if (errno !== 0) throw systemError("fallocate", errno);
}

/** As `allocate`, on another thread. */
export async function allocateAsync(fd: number, bytes: number): Promise<void> {
  const errno = await inPool(libc().posixFallocate, fd, 0, bytes);
  if (errno !== 0) throw systemError("fallocate", errno);
}

/**
 * The descriptor of zeroed memory whose size nobody can change, so that a peer cannot make our accesses fault. Beyond
 * `allocatedBytes`, a page takes memory only once it is used.
 */
export function createSealedMemory(name: string, bytes: number, allocatedBytes: number = bytes): number {
  const fd = checked("memfd_create", libc().memfdCreate(name, MFD_CLOEXEC_AND_SEALING));
  try {
    ftruncateSync(fd, bytes);
    allocate(fd, allocatedBytes);
    checked("fcntl", libc().fcntl(fd, F_ADD_SEALS, SEAL_SEALS_SHRINK_AND_GROW));
  } catch (error) {
    closeMemory(fd);
    throw error;
  }
  return fd;
}

/** In a worker, Node's own `closeSync` prints a warning for a descriptor that it did not open. */
export function closeMemory(fd: number): void {
  checked("close", libc().close(fd));
}
