import { z } from "zod";
import { wholeNumber } from "./parts.ts";

export interface JournalSettings {
  /** The time between two fsyncs. With 0, every batch waits for its own. */
  fsyncMs: number;
  segmentBytes: number;
  /** What the segments and snapshots may take together, before the oldest are removed. */
  retainBytes: number;
  /** Whether segments are mapped into memory, so that a batch costs no system call. By default they are written. */
  mapped?: boolean;
}

export const DEFAULT_JOURNAL: JournalSettings = { fsyncMs: 100, segmentBytes: 8 * 2 ** 20, retainBytes: 2 ** 30 };

const MIN_SEGMENT_BYTES = 1024;
const MIN_RETAINED_SEGMENTS = 4;

export const journalSchema: z.ZodType<JournalSettings> = z
  .strictObject({
    fsyncMs: wholeNumber(0, 60_000).default(DEFAULT_JOURNAL.fsyncMs),
    segmentBytes: wholeNumber(MIN_SEGMENT_BYTES, 2 ** 30).default(DEFAULT_JOURNAL.segmentBytes),
    retainBytes: wholeNumber(MIN_RETAINED_SEGMENTS * MIN_SEGMENT_BYTES, 2 ** 50).default(DEFAULT_JOURNAL.retainBytes),
    mapped: z.boolean().optional(),
  })
  .refine(({ segmentBytes, retainBytes }) => retainBytes >= MIN_RETAINED_SEGMENTS * segmentBytes, {
    path: ["retainBytes"],
    error: `expected at least ${MIN_RETAINED_SEGMENTS} times segmentBytes`,
  });
