import { formatInstant } from "@quoteguard/core/model/time/instant";
import { FirstKind, kindOf, Size, Word } from "@quoteguard/core/records/layout";
import type { Feed } from "@quoteguard/feed-adapter/ports/feed";
import type { Disk } from "@quoteguard/journal/disk";
import { OlderFiles } from "@quoteguard/journal/older-files";
import { JournalReader, type Position } from "@quoteguard/journal/reader";
import { relaySent } from "./sent.ts";

const WORDS_PER_FLUSH = 1024 * Size.Words;
/** More would make a restart grow with the day, and is left to the mirror. */
const MAX_OLDER_BYTES = 32 * 2 ** 20;

/**
 * Sends the newest snapshot and the records after it through the pipeline, before the router has a store. It changes no
 * file. Returns where the journal ends, or throws an `InputError` for damage.
 */
export async function restore(disk: Disk, feed: Feed): Promise<Position> {
  const { sequencer, reporter } = feed;
  const startMs = performance.now();
  const reader = new JournalReader(disk, "newest");
  try {
    checkOlderFiles(disk, reader.start);
    while (reader.next()) {
      const { records, end } = reader.batch;
      for (let at = 0; at < end; at += Size.Words) {
        sequencer.state.observe(records, at);
        if (kindOf(records.words[at + Word.Head]) < FirstKind.ForJournal) sequencer.batch.appendCopy(records, at);
      }
      if (reader.inSnapshot) relaySent(reader.batch, sequencer);
      if (sequencer.batch.end >= WORDS_PER_FLUSH && !feed.flush()) await feed.drained();
    }
    if (!feed.flush()) await feed.drained();
    if (reader.tornTail !== undefined) reporter.log("warn", reader.tornTail);
    if (reader.position.offset > 0 || reader.start > 1) {
      const ms = Math.round(performance.now() - startMs);
      reporter.log("info", "state restored", { fromSegment: reader.start, toSegment: reader.position.segment, ms });
    }
    resumeClock(feed);
    return reader.position;
  } finally {
    reader.close();
  }
}

function checkOlderFiles(disk: Disk, start: number): void {
  const older = new OlderFiles(disk, start);
  if (older.bytes <= MAX_OLDER_BYTES) older.check(Infinity);
  const { damage } = older;
  if (damage !== undefined) throw damage;
}

function resumeClock({ clock, sequencer, reporter }: Feed): void {
  const journalled = sequencer.state.clock;
  clock.tick();
  const aheadSeconds = (journalled.seconds >>> 0) - (clock.seconds >>> 0);
  // If the system's time went back between two runs, windows must still roll on from where the journal ends.
  clock.moveTo(journalled.seconds, journalled.nanos);
  if (aheadSeconds <= 1) return;
  reporter.log("warn", "the system clock is behind the journal: the daemon's clock goes on from the journal's", {
    journal: formatInstant({ seconds: journalled.seconds >>> 0, nanos: journalled.nanos }),
    aheadSeconds,
  });
}
