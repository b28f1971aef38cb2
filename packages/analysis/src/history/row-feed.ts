import type { Intake } from "@quoteguard/core/intake/intake";
import type { Instant } from "@quoteguard/core/model/time/instant";
import type { PlainSink } from "@quoteguard/feed-adapter/files/event-file";
import { PlainSubmitter } from "@quoteguard/feed-adapter/files/plain-submitter";
import { errorInRow, type Row } from "@quoteguard/feed-adapter/files/read-events";
import { TimeOrder } from "@quoteguard/feed-adapter/files/time-order";
import type { ReenterAfter } from "./reenter-after.ts";

export interface RowFeedOptions {
  /** After each event, for a caller that decides it on this thread. */
  written?(): void;
  reentries?: ReenterAfter;
}

/** Submits the events of a file in time order, each after the re-entries that are due by then. */
export class RowFeed {
  /** Takes most fills and quotes while a batch of rows is iterated. One before which a re-entry may be due comes as a row. */
  readonly sink: PlainSink;
  private readonly order = new TimeOrder();

  constructor(
    private readonly path: string,
    private readonly intake: Intake,
    private readonly options: RowFeedOptions,
  ) {
    const { written, reentries } = options;
    const mayTake = (now: Instant): boolean => {
      if (reentries?.mustSettle(now)) return false;
      reentries?.note({}, now);
      return true;
    };
    this.sink = new PlainSubmitter(intake.sequencer, this.order, { written, mayTake: reentries && mayTake });
  }

  /** Whether the notifications that other threads have yet to bring must be followed before this row is submitted. */
  mustSettle({ instant }: Row): boolean {
    const { reentries } = this.options;
    return reentries !== undefined && (reentries.mustSettle(instant) || reentries.mustSettle(this.order.now));
  }

  submit(row: Row): void {
    const { intake } = this;
    const { written, reentries } = this.options;
    try {
      if (!intake.reader.isDuplicate(row.event)) {
        const now = this.order.advance(row);
        if (reentries?.mustSettle(now)) for (const reentry of reentries.takeDue(now)) intake.submit(reentry, false);
        reentries?.note(row.event, now);
      }
      intake.submit(row.event);
      written?.();
    } catch (error) {
      throw errorInRow(this.path, row, error);
    }
  }
}
