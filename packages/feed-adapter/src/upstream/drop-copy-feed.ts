import { readTimestamp } from "@quoteguard/protocols/fix/plain-fill";
import type { FixSettings } from "@quoteguard/protocols/fix/settings";
import { Tag } from "@quoteguard/protocols/fix/tags";
import { IntakeCount } from "../intake/alarms.ts";
import { DropCopyFills } from "./drop-copy-fills.ts";
import type { FeedContext, FeedProtocol } from "./feed-protocol.ts";
import { FixClient } from "./fix-client.ts";
import type { ClientSession, Wire } from "./reconnector.ts";
import type { FixFeedSettings } from "./settings.ts";

/** Takes fills from an exchange's FIX drop copy. */
export class DropCopyFeed implements FeedProtocol {
  private readonly client: FixClient;
  private readonly fills: DropCopyFills;

  /** @param fix the configuration's own, for a feed that has none */
  constructor(settings: FixFeedSettings, fix: FixSettings | undefined, context: FeedContext) {
    const { outlet } = context;
    const { intake, source } = outlet;
    const fills = new DropCopyFills(outlet, settings.fix ?? fix);
    const sent = { ownSeconds: 0, ownNanos: 0, hasWholeSeconds: false };
    this.fills = fills;
    this.client = new FixClient(
      settings,
      { ...context, alarm: (message) => outlet.alarm(message) },
      {
        message: (message) => fills.take(message, this.client.renumberings),
        heartbeat: (message) => {
          if (readTimestamp(message, Tag.SendingTime, sent)) intake.heardTime(source, sent.ownSeconds, sent.ownNanos);
        },
        inStep: context.setUp,
        skipped: (first, last) => outlet.skipped(first, last),
        gapFilled: (first, last, missed) => {
          intake.alarms.counts[IntakeCount.GapFills]++;
          const among = `${missed} of messages ${first} to ${last}`;
          outlet.warn(`the server sent a gap fill for ${among}, which we never received: any fill among them is lost`);
        },
        renumbered: (isWhole) => {
          if (!isWhole) outlet.begunAnew("with a new run of sequence numbers");
        },
        warning: (text) => outlet.warn(text),
      },
    );
  }

  get progress(): number {
    return this.client.inbound;
  }

  open(wire: Wire): ClientSession {
    return this.client.open(wire);
  }

  savePosition(): void {
    this.client.savePosition();
  }

  watch(nowMs: number): void {
    this.fills.otherReports.watch(nowMs);
  }

  close(): void {
    this.client.close();
  }
}
