import { libc } from "./libc.ts";
import type { Mapping } from "./memory.ts";

const SYS_FUTEX = process.arch === "x64" ? 202 : 98;
const FUTEX_WAKE = 1;
const EVERYONE = 2 ** 30 - 1;

/** A 32-bit word of a mapping on which another process may sleep. `Atomics.notify` does not cross processes. */
export class Futex {
  private readonly address: bigint;

  constructor(mapping: Mapping, byteOffset: number) {
    this.address = mapping.address + BigInt(byteOffset);
  }

  /** Returns how many it woke. */
  wake(): number {
    return libc().syscall(SYS_FUTEX, this.address, FUTEX_WAKE, EVERYONE, null);
  }
}
