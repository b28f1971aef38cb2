import type { Intake } from "@quoteguard/core/intake/intake";
import type { FillSink } from "@quoteguard/feed-adapter/files/event-file";
import { FillSubmitter } from "@quoteguard/feed-adapter/files/fill-submitter";
import { errorInRow, type Row } from "@quoteguard/feed-adapter/files/read-events";
import { TimeOrder } from "@quoteguard/feed-adapter/files/time-order";
import type { ReenterAfter } from "./reenter-after.ts";

/** Submits rows on this thread, as `replay` does to the pipeline. `take` empties the sequencer's batch. */
export class RowFeed {
  private readonly order = new TimeOrder();

  constructor(
    private readonly path: string,
    private readonly intake: Intake,
    private readonly take: () => void,
    private readonly reentries?: ReenterAfter,
  ) {}

  /** Takes most fills of a CSV file while its batch is iterated. A fill before which a re-entry is due comes as a row. */
  sink(): FillSink {
    const submitter = new FillSubmitter(this.intake.sequencer, this.order, (now) => !this.reentries?.mustSettle(now));
    return {
      directory: submitter.directory,
      take: (fill, line): boolean => {
        const isTaken = submitter.take(fill, line);
        if (isTaken) this.take();
        return isTaken;
      },
    };
  }

  submit(row: Row): void {
    const { intake, reentries } = this;
    try {
      if (!intake.reader.isDuplicate(row.event)) {
        const now = this.order.advance(row);
        for (const reentry of reentries?.takeDue(now) ?? []) intake.submit(reentry, false);
        reentries?.note(row.event, now);
      }
      intake.submit(row.event);
      this.take();
    } catch (error) {
      throw errorInRow(this.path, row, error);
    }
  }
}
