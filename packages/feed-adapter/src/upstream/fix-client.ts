import type { TimeZone } from "@quoteguard/core/model/time/time-zone";
import { type FixEnd, FixInitiatorSession, type FixListener } from "@quoteguard/protocols/fix/initiator-session";
import type { FixField } from "@quoteguard/protocols/fix/message";
import { Tag } from "@quoteguard/protocols/fix/tags";
import { z } from "zod";
import { PositionFile, todayIn, wasReadLately } from "./position-file.ts";
import type { ConnectionEnd, Wire } from "./reconnector.ts";
import type { FixSessionSettings } from "./settings.ts";

const positionSchema = z.object({
  /** Numbers mean nothing in another FIX session, nor on another day if the server starts each day from 1. */
  session: z.string(),
  inbound: z.int().min(1),
  outbound: z.int().min(1),
  /** The server's last message was a Logout, with none missing before it. */
  isFinished: z.boolean().default(false),
  /** How often the server has numbered its messages anew. */
  renumberings: z.int().default(0),
});
type Position = z.output<typeof positionSchema>;
const START: Position = { session: "", inbound: 1, outbound: 1, isFinished: false, renumberings: 0 };

const CAUSES: Record<FixEnd["cause"], ConnectionEnd["cause"]> = {
  refused: "refused",
  timeout: "silence",
  protocol: "protocol",
  "out-of-step": "closed",
  closed: "closed",
  finished: "closed",
  logout: "closed",
};

const FIX_5_0_SP2 = "9";
/** Our last few messages of a connection may never have arrived. */
const MAX_MESSAGES_ASTRAY = 10;

export type FixApplication = Omit<FixListener, "inboundMoved" | "outboundMoved" | "ended">;

export interface FixClientContext {
  positionPath: string;
  password: string | undefined;
  /** Whose midnight starts a new day. */
  zone: TimeZone;
  alarm(message: string): void;
}

/** Our side of a FIX session over all its connections. It keeps the sequence numbers, across a restart too. */
export class FixClient {
  private readonly file: PositionFile<Position>;
  /** The file's inbound side is behind this until `savePosition`. */
  private position: Position;
  /** From the start of a new day until the server has accepted a logon. */
  private yesterday: Position | undefined = undefined;
  private readMs = -Infinity;

  constructor(
    private readonly settings: FixSessionSettings,
    private readonly context: FixClientContext,
    private readonly application: FixApplication,
  ) {
    this.file = new PositionFile(context.positionPath, positionSchema, START, context.alarm);
    this.position = { ...this.file.position };
  }

  get inbound(): number {
    return this.position.inbound;
  }

  get renumberings(): number {
    return this.position.renumberings;
  }

  open(wire: Wire): FixInitiatorSession {
    const { settings, application } = this;
    const name = this.sessionName();
    if (this.position.session !== name) this.startAfresh(name);
    const { position } = this;
    const logon = { ...settings, beginString: beginStringOf(settings), password: this.context.password };
    const listener: FixListener = {
      ...application,
      inboundMoved: (inbound) => {
        position.inbound = inbound;
        this.leaveYesterday();
      },
      outboundMoved: (outbound) => {
        position.outbound = outbound;
        this.file.save({ outbound });
      },
      inStep: (inStep) => {
        if (inStep) position.isFinished = false;
        application.inStep(inStep);
      },
      renumbered: (isWhole) => {
        position.renumberings++;
        application.renumbered?.(isWhole || position.isFinished);
      },
      ended: ({ cause, message }) => {
        // A server that says farewell may be ending the day on which this connection began.
        if (cause === "finished") Object.assign(position, { session: name, isFinished: true });
        if (cause === "out-of-step") this.resumeYesterday();
        wire.ended({ cause: CAUSES[cause], message });
      },
    };
    const from = { inbound: position.inbound, outbound: position.outbound };
    return new FixInitiatorSession({ ...logon, fields: logonFieldsOf(settings), from }, listener, wire.write);
  }

  /** Call it when what has been received need not come again. */
  savePosition(): void {
    const { position, file } = this;
    if (position.inbound !== file.position.inbound && !position.isFinished) {
      // A session that speaks after midnight belongs to the new day, so that a cut does not start it from 1.
      position.session = this.sessionName();
      this.readMs = performance.now();
    }
    file.save(position);
  }

  close(): void {
    this.file.close();
  }

  private startAfresh(name: string): void {
    if (this.position.session.startsWith(`${this.parties()} `)) this.yesterday = this.position;
    this.position = { ...START, session: name };
    this.file.save(this.position);
  }

  /** A server that wants the number at which we stopped yesterday has not started a new day. */
  private resumeYesterday(): void {
    const { yesterday, position } = this;
    if (yesterday === undefined || Math.abs(position.outbound - yesterday.outbound) > MAX_MESSAGES_ASTRAY) return;
    Object.assign(position, yesterday, { session: position.session, outbound: position.outbound });
    this.yesterday = undefined;
  }

  /** A daemon that is stopped overnight always meets this, so it is cause for a purge only after a short cut. */
  private leaveYesterday(): void {
    const { yesterday } = this;
    this.yesterday = undefined;
    if (yesterday === undefined || yesterday.isFinished || yesterday.inbound === 1) return;
    this.application.warning(
      `a new day's session has begun, and the last was read only to message ${yesterday.inbound - 1}: any later one is lost`,
    );
    if (wasReadLately(this.readMs)) this.application.renumbered?.(false);
  }

  private parties(): string {
    return `${beginStringOf(this.settings)}:${this.settings.senderCompId}->${this.settings.targetCompId}`;
  }

  private sessionName(): string {
    return this.settings.resetDaily ? `${this.parties()} ${todayIn(this.context.zone)}` : this.parties();
  }
}

function beginStringOf({ version }: FixSessionSettings): string {
  return version === "FIXT.1.1" ? version : `FIX.${version}`;
}

function logonFieldsOf({ version, logonFields }: FixSessionSettings): FixField[] {
  const fields = version === "FIXT.1.1" ? { [Tag.DefaultApplVerID]: FIX_5_0_SP2, ...logonFields } : logonFields;
  return Object.entries(fields ?? {}).map(([tag, value]) => [Number(tag), value]);
}
