import type { ByteWriter } from "./byte-writer.ts";
import { createLines, type KeptLine, KeptLines, type Line, type LinesMemory } from "./kept-lines.ts";

/**
 * The newest notifications as JSON lines, in shared memory. The notifier writes; any thread reads, at no cost to it.
 * Rejects change nothing and can come by the million, so they are kept apart, where they push out only each other.
 */
export interface HistoryMemory {
  /** Two doubles: the `seq` with which this history begins, and the next to come. */
  bounds: SharedArrayBuffer;
  rejects: LinesMemory;
  others: LinesMemory;
}

/** Some notifications, oldest first, and the `seq` from which to read on. */
export interface Page {
  lines: KeptLine[];
  next: number;
}

enum Bound {
  Beginning = 0,
  Next = 1,
  Bytes = 16,
}

export function createHistory(capacity: number): HistoryMemory {
  const bounds = new SharedArrayBuffer(Bound.Bytes);
  new Float64Array(bounds).fill(1);
  return { bounds, rejects: createLines(capacity), others: createLines(capacity) };
}

const bySeq = (a: KeptLine, b: KeptLine): number => a.seq - b.seq;

export class HistoryReader {
  readonly capacity: number;
  protected readonly bounds: Float64Array;
  protected readonly rejects: KeptLines;
  protected readonly others: KeptLines;

  constructor(readonly memory: HistoryMemory) {
    this.bounds = new Float64Array(memory.bounds);
    this.rejects = new KeptLines(memory.rejects);
    this.others = new KeptLines(memory.others);
    this.capacity = this.others.capacity;
  }

  /** The oldest `seq` from which nothing is missing but, perhaps, rejects. */
  get first(): number {
    return Math.max(this.bounds[Bound.Beginning], this.others.wholeFrom);
  }

  /** The `seq` that the next notification will have. */
  get next(): number {
    return this.bounds[Bound.Next];
  }

  /** The lines with a `seq` in `[seq, seq + count)`, without their line ends; `undefined` if `seq` is no longer kept. */
  read(seq: number, count: number): string[] | undefined {
    return this.between(seq, Math.min(seq + count, this.next))?.map(({ line }) => line);
  }

  /** From `seq` on, up to `max` rejects and as many others; `undefined` if `seq` is no longer kept. */
  page(seq: number, max: number): Page | undefined {
    const ends = [this.next, ...[this.rejects, this.others].map((kept) => kept.seqAt(kept.placeOf(seq) + max))];
    const next = Math.max(seq, Math.min(...ends));
    const lines = this.between(seq, next);
    return lines && { lines, next };
  }

  /** The newest before `end`, up to `max` rejects and as many others, and the `seq` from which that is whole. */
  before(end: number, max: number): { lines: KeptLine[]; first: number } {
    const [rejects, others] = [this.rejects, this.others].map((kept) => {
      const place = kept.placeOf(end);
      return kept.read(place - max, place);
    });
    const first = Math.max(this.first, others.length === max ? others[0].seq : 0);
    return { first, lines: [...rejects, ...others].filter(({ seq }) => seq >= first).sort(bySeq) };
  }

  private between(from: number, to: number): KeptLine[] | undefined {
    if (from < this.first) return undefined;
    const lines = [this.rejects, this.others].flatMap((kept) => kept.read(kept.placeOf(from), kept.placeOf(to)));
    return from < this.first ? undefined : lines.sort(bySeq);
  }
}

/** The notifier's own view. */
export class History extends HistoryReader {
  /** After a restart, numbers go on from where a snapshot left them. Whatever came before is not kept. */
  continueAt(seq: number): void {
    if (seq === this.bounds[Bound.Next]) return;
    this.bounds[Bound.Beginning] = seq;
    this.bounds[Bound.Next] = seq;
  }

  append(line: Line, audience: number, isReject: boolean): void {
    (isReject ? this.rejects : this.others).append(line, audience, this.bounds, Bound.Next);
    this.bounds[Bound.Next]++;
  }

  /** So many numbers went to rejects that are not kept. */
  skip(count: number): void {
    this.bounds[Bound.Next] += count;
  }

  /** Writes the first line in `[seq, end)` if `isWanted` says so of its audience. Returns the `seq` to go on from. */
  copyNext(seq: number, end: number, isWanted: (audience: number) => boolean, out: ByteWriter): number {
    const { rejects, others } = this;
    const kept = rejects.seqAt(rejects.placeOf(seq)) < others.seqAt(others.placeOf(seq)) ? rejects : others;
    const place = kept.placeOf(seq);
    if (kept.seqAt(place) >= end) return end;
    if (isWanted(kept.audienceAt(place))) kept.copyTo(out, place);
    return kept.seqAt(place) + 1;
  }
}
