/** Copying this much takes about a millisecond. */
const MOST_WORDS_COPIED = 2 ** 20;

/** 1.5 GiB, which is 33 million pairs of a badge and a series. */
const RESERVED_WORDS = 3 * 2 ** 27;

/**
 * Zeros for a table of at least `words` words. A table that would take long to copy gets all the room that it is likely
 * to need, and so never pauses its thread to grow. That takes addresses only: a page gets memory when it is first used.
 */
export function reserve(words: number, mostWords: number = RESERVED_WORDS): Int32Array {
  for (let wanted = mostWords; words > MOST_WORDS_COPIED && wanted > words; wanted /= 2) {
    try {
      return new Int32Array(wanted);
    } catch {
      // The system limits our addresses, or lends none beyond its memory.
    }
  }
  return new Int32Array(words);
}

/** A copy with at least twice the room. */
export function enlarge(table: Int32Array, mostWords?: number): Int32Array {
  const larger = reserve(table.length * 2, mostWords);
  larger.set(table);
  return larger;
}
