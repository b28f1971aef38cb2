import { firstSettings } from "@quoteguard/analysis/history/journal-events";
import { numberedIn, readFrames, type StoredJournal } from "@quoteguard/analysis/history/stored-journal";
import { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import { Size } from "@quoteguard/core/records/layout";
import { ThreadedRules } from "@quoteguard/daemon/pipeline/threaded-rules";
import { reportingTo, warnOfUnusedBadge, warnOfUnusedConfig } from "../history/input.ts";
import { Printer } from "../output/printer.ts";
import type { ReplayOptions } from "./options.ts";

const RECORDS_PER_FLUSH = 256;

/** Sends a journal's records through the threads as they are, which gives the notifications that the daemon sent. */
export async function replayJournal(journal: StoredJournal, options: ReplayOptions): Promise<void> {
  const printer = new Printer(options.format, firstSettings(journal).timeZone);
  warnOfUnusedConfig(options, printer);
  warnOfUnusedBadge(options, printer);
  const sequencer = new Sequencer();
  let showing = false;
  let events = 0;
  const rules = await ThreadedRules.start(sequencer, options, {
    withSeq: true,
    onLines: (lines: Buffer): Promise<void> | undefined => (showing ? printer.print(lines) : undefined),
  });

  let before = rules.totals();
  try {
    for (const { batch, shown } of readFrames(journal, reportingTo(printer))) {
      if (printer.closed) return;
      if (shown && !showing) {
        await rules.settle();
        before = rules.totals();
        showing = true;
      }
      if (shown) events += numberedIn(batch).length;
      for (let at = 0; at < batch.end; at += Size.Words) sequencer.batch.appendCopy(batch.records, at);
      if (sequencer.batch.end >= RECORDS_PER_FLUSH * Size.Words) await rules.drained();
    }
  } finally {
    // After damage too, so that the notifications of the records before it come first.
    await rules.close().finally(() => printer.progress.clear());
  }
  if (printer.closed) return;
  const after = rules.totals();
  const since = (name: "trips" | "locks"): number => (showing ? after[name] - before[name] : 0);
  const rows = Object.entries({ Events: events, Trips: since("trips"), Locks: since("locks") });
  printer.tell(rows.map(([name, amount]) => name.padEnd(10) + amount.toLocaleString("en-US")).join("\n"));
}
