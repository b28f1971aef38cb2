import type { Socket } from "node:net";
import { InputError } from "@quoteguard/core/model/input-error";
import type { TimeZone } from "@quoteguard/core/model/time/time-zone";
import { DropCopyReader } from "@quoteguard/protocols/fix/drop-copy";
import { type FixEnd, FixInitiatorSession } from "@quoteguard/protocols/fix/initiator-session";
import type { FixMessage } from "@quoteguard/protocols/fix/message";
import type { FixSettings } from "@quoteguard/protocols/fix/settings";
import { Tag } from "@quoteguard/protocols/fix/tags";
import { driveSession, hangUp } from "@quoteguard/protocols/session-socket";
import { z } from "zod";
import type { ConnectionEnd, FeedContext, FeedProtocol, Link } from "./feed-protocol.ts";
import { PositionFile } from "./position-file.ts";
import type { FixFeedSettings } from "./settings.ts";

const positionSchema = z.object({
  /** Numbers mean nothing in another FIX session, nor on another day if the exchange starts each day from 1. */
  session: z.string(),
  inbound: z.int().min(1),
  outbound: z.int().min(1),
});
type Position = z.output<typeof positionSchema>;

const CAUSES: Record<FixEnd["cause"], ConnectionEnd["cause"]> = {
  refused: "refused",
  timeout: "silence",
  protocol: "protocol",
  "out-of-step": "closed",
  closed: "closed",
  finished: "closed",
  logout: "closed",
};

/** Takes fills from an exchange's FIX drop copy. */
export class DropCopyFeed implements FeedProtocol {
  private readonly reader: DropCopyReader;
  private readonly file: PositionFile<Position>;
  /** The file's is behind it by what the journal has yet to take. */
  private inbound: number;

  constructor(
    private readonly settings: FixFeedSettings,
    private readonly fix: FixSettings | undefined,
    private readonly zone: TimeZone,
    private readonly context: FeedContext,
  ) {
    this.reader = new DropCopyReader(fix);
    const start = { session: "", inbound: 1, outbound: 1 };
    this.file = new PositionFile(context.positionPath, positionSchema, start, context.sink);
    this.inbound = this.file.position.inbound;
  }

  open(socket: Socket, link: Link): FixInitiatorSession {
    const { sink, checkpoints, badges, password } = this.context;
    const name = this.sessionName();
    if (this.file.position.session !== name) {
      this.inbound = 1;
      this.file.save({ session: name, inbound: 1, outbound: 1 });
    }
    const from = { inbound: this.inbound, outbound: this.file.position.outbound };
    const session = new FixInitiatorSession(
      { ...this.settings, beginString: `FIX.${this.settings.version}`, password, from },
      {
        message: (message) => this.take(message),
        inboundMoved: (inbound) => {
          this.inbound = inbound;
          checkpoints.afterSync(() => {
            if (this.file.position.session === name) this.file.save({ inbound });
          });
        },
        outboundMoved: (outbound) => this.file.save({ outbound }),
        inStep: (inStep) => link.setUp(inStep),
        skipped: (first, last) =>
          badges.fault(`the server will not send messages ${first} to ${last}: fills may be lost`),
        warning: (text) => sink.log("warn", text),
        ended: ({ cause, message }) => {
          hangUp(socket);
          link.ended({ cause: CAUSES[cause], message });
        },
      },
      (bytes) => socket.write(bytes),
    );
    driveSession(socket, session);
    return session;
  }

  close(): void {
    this.file.close();
  }

  private sessionName(): string {
    const { version, senderCompId, targetCompId, resetDaily } = this.settings;
    const { year, month, day } = this.zone.dayOf(Math.floor(Date.now() / 1000));
    return `FIX.${version}:${senderCompId}->${targetCompId}${resetDaily ? ` ${year}-${month}-${day}` : ""}`;
  }

  private take(message: FixMessage): void {
    const { sink, badges } = this.context;
    const number = message.get(Tag.MsgSeqNum);
    const [account] = this.reader.badges.accountsIn(message);
    const named = account && this.reader.badges.badgeFor(account);
    const badge = badges.find(named);
    try {
      const { execution, skipped } = this.reader.read(message);
      if (execution !== undefined && badge !== undefined) {
        sink.submit({ ...execution, badge, id: execution.id ?? `message-${number}` });
      } else if (execution !== undefined || skipped === "unmapped-badge") {
        badges.passOver(named ?? message.get(this.fix?.badgeTag ?? Tag.Account) ?? "");
      } else if (skipped === "bust" || skipped === "correction" || skipped === "manual-trade") {
        sink.log("info", `message ${number} is not counted: ${skipped}`);
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (named !== undefined && badge === undefined) badges.passOver(named);
      else badges.fault(`the fill in message ${number} cannot be read: ${error.message}`, badge);
    }
  }
}
