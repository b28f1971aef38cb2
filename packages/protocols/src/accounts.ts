import { isSpelt } from "@quoteguard/core/intake/plain-bytes";

/** Beside a badge's id and `Id.None`, which is an account that is not ours. */
export const UNTOLD = -2;

const MAX_ACCOUNTS = 65_536;
const MAX_ACCOUNT_BYTES = 256;
/** A hash of this size is an integer that V8 stores without a box. */
const HASH_SHIFT = 2;

/** Tells whose fill it is from the bytes that name its account, with no garbage once they have been seen. */
export class Accounts {
  private readonly known = new Map<number, { spelling: Uint8Array; badge: number }>();

  /** @param ownerOf gives the id of the badge that an account stands for, `Id.None`, or `UNTOLD` if it cannot tell yet */
  constructor(private readonly ownerOf: (account: string) => number) {}

  /** As `ownerOf`. An account that is blank is `UNTOLD`. */
  ownerAt(bytes: Buffer, start: number, end: number): number {
    let hash = 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x2c1b3c6d);
    const entry = this.known.get(hash >>> HASH_SHIFT);
    if (entry !== undefined && isSpelt(entry.spelling, bytes, start, end)) return entry.badge;

    const account = bytes.toString("latin1", start, end).trim();
    const badge = account === "" ? UNTOLD : this.ownerOf(account);
    if (badge !== UNTOLD && this.known.size < MAX_ACCOUNTS && end - start <= MAX_ACCOUNT_BYTES) {
      this.known.set(hash >>> HASH_SHIFT, { spelling: Uint8Array.from(bytes.subarray(start, end)), badge });
    }
    return badge;
  }
}
