/**
 * MurmurHash3 (x86, 32 bits) of `words[from..to)`. Each round is a permutation, so a change within one word always shows.
 * Unlike `zlib.crc32` it needs no view of the buffer, which would be garbage, and it is the same on every Node.
 */
export function checksum(words: Int32Array, from: number, to: number, seed: number): number {
  let hash = seed | 0;
  for (let at = from; at < to; at++) {
    const word = Math.imul(words[at], 0xcc9e2d51);
    hash ^= Math.imul((word << 15) | (word >>> 17), 0x1b873593);
    hash = (Math.imul((hash << 13) | (hash >>> 19), 5) + (0xe6546b64 | 0)) | 0;
  }
  hash ^= (to - from) << 2;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}
