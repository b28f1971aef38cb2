import { ProtocolError } from "../protocol-error.ts";

/** Runs of missing numbers that may be open at once. */
export const MAX_GAPS = 1000;

/** Knows which of the peer's numbers have come. A message is never held back, so it keeps no message. */
export class InboundSequence {
  /** The runs `[start, end)` of numbers that have come beyond `expected`, in order, each with a gap before it. */
  private readonly runs: { start: number; end: number }[] = [];

  /** @param expected every message before this one has come, or has been given up */
  constructor(public expected: number) {}

  get hasGap(): boolean {
    return this.runs.length > 0;
  }

  /**
   * Notes the numbers from `start` up to but not including `end`, and returns how many of them are new.
   * @throws ProtocolError if there would be too many gaps
   */
  add(start: number, end: number): number {
    const { runs } = this;
    const from = Math.max(start, this.expected);
    if (end <= from) return 0;
    if (runs.length === 0 && from === this.expected) this.expected = end;
    else if (runs.length > 0 && from === runs[runs.length - 1].end) runs[runs.length - 1].end = end;
    else if (runs.length > 0 && from === this.expected && end < runs[0].start) this.expected = end;
    else return this.merge(from, end);
    return end - from;
  }

  /** The peer has numbered its messages anew. */
  restartAt(expected: number): void {
    this.expected = expected;
    this.runs.length = 0;
  }

  private merge(start: number, end: number): number {
    const { runs } = this;
    const joined = { start, end };
    let added = end - start;
    let first = 0;
    while (first < runs.length && runs[first].end < start) first++;
    let last = first;
    for (; last < runs.length && runs[last].start <= end; last++) {
      added -= Math.min(end, runs[last].end) - Math.max(start, runs[last].start);
      joined.start = Math.min(joined.start, runs[last].start);
      joined.end = Math.max(joined.end, runs[last].end);
    }
    if (last === first && runs.length === MAX_GAPS && start > this.expected) {
      throw new ProtocolError(`more than ${MAX_GAPS} runs of messages are missing`);
    }
    runs.splice(first, last - first, joined);
    if (joined.start === this.expected) {
      this.expected = joined.end;
      runs.shift();
    }
    return added;
  }
}
