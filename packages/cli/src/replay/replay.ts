import { availableParallelism } from "node:os";
import { ReenterAfter } from "@quoteguard/analysis/history/reenter-after";
import { RowFeed } from "@quoteguard/analysis/history/row-feed";
import { Intake } from "@quoteguard/core/intake/intake";
import type { Notification } from "@quoteguard/core/model/notifications";
import { ThreadedRules } from "@quoteguard/daemon/pipeline/threaded-rules";
import { STANDARD_INPUT } from "@quoteguard/feed-adapter/files/bytes";
import { placeOf, type Row } from "@quoteguard/feed-adapter/files/read-events";
import { journalAsSent, openEvents, warnOfUnusedBadge } from "../history/input.ts";
import { Printer, parseLines } from "../output/printer.ts";
import type { ReplayOptions } from "./options.ts";
import { replayJournal } from "./replay-journal.ts";
import { type Run, summarise } from "./summary.ts";

/** Waking a parked thread costs more than reading a row, so rows are handed over in small runs. */
const ROWS_PER_FLUSH = 64;

/** Runs a file through the threads, and prints the notifications as they come. */
export async function replay(path: string, options: ReplayOptions): Promise<void> {
  const journal = journalAsSent(path, options);
  if (journal !== undefined) return replayJournal(journal, options);
  const { reenterAfter } = options;
  const { config, read } = await openEvents(path, options);
  const printer = new Printer(options.format, config.timeZone);
  const intake = new Intake(config);
  intake.sequencer.writesIds = false;
  // A thread without a core of its own would keep interrupting the one that reads.
  const layout = options.shards === undefined && availableParallelism() < 3 ? "compact" : "separate";
  const reentries = reenterAfter === undefined ? undefined : new ReenterAfter(reenterAfter);
  const rules = await ThreadedRules.start(
    intake.sequencer,
    { ...options, layout },
    {
      onLines(lines: Buffer): Promise<void> {
        if (reentries !== undefined) for (const line of parseLines<Notification>(lines)) reentries.follow(line);
        return printer.print(lines);
      },
      onFailure(): void {
        // Do not sit waiting for more input.
        if (path === STANDARD_INPUT) process.stdin.destroy();
      },
    },
  );

  const started = performance.now();
  const feed = new RowFeed(path, intake, { reentries });
  let seconds: number;
  let passedOver: Run["passedOver"];
  const onPassedOver = (rows: number, reasons: string): void => {
    passedOver = { rows, reasons };
  };
  const onBadgeUnused = (): void => warnOfUnusedBadge(options, printer);
  try {
    for await (const rows of read(printer, { onPassedOver, onBadgeUnused, sink: feed.sink })) {
      if (printer.closed) return;
      await submit(rows, feed, rules);
    }
    await rules.settle();
    seconds = (performance.now() - started) / 1000;
  } finally {
    // After a bad row too, so that the notifications of the rows before it come first.
    await rules.close().finally(() => printer.progress.clear());
  }
  if (printer.closed) return;
  const totals = rules.totals();
  if (totals.events === 0) printer.tell(`quoteguard: warning: ${placeOf(path)}: there are no events in it`);
  const summary = summarise({
    totals,
    latency: rules.latency(),
    seconds,
    shards: rules.wiring.shards.length,
    reenterAfter,
    passedOver,
  });
  printer.tell(process.stdout.isTTY && totals.notifications > 0 ? `\n${summary}` : summary);
}

async function submit(rows: Iterable<Row>, feed: RowFeed, rules: ThreadedRules): Promise<void> {
  let submitted = 0;
  rules.stamp();
  for (const row of rows) {
    if (feed.mustSettle(row)) await rules.settle();
    rules.stamp();
    feed.submit(row);
    if (submitted++ % ROWS_PER_FLUSH === 0 && !rules.flush()) await rules.drained();
  }
  await rules.drained();
}
