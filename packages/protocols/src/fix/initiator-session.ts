import { ProtocolError, printable } from "../protocol-error.ts";
import { FixFramer } from "./framer.ts";
import { InboundSequence } from "./inbound-sequence.ts";
import { encodeMessage, type FixField, type FixMessage, formatTimestamp, quote } from "./message.ts";
import { MsgType, Tag } from "./tags.ts";

export interface FixLogon {
  beginString: string;
  senderCompId: string;
  targetCompId: string;
  senderSubId?: string;
  targetSubId?: string;
  user?: string;
  password?: string;
  heartbeatSeconds: number;
  /** The peer's silence after which the session ends. Halfway there it is sent a TestRequest. */
  timeoutMs: number;
  /** The numbers of the next message in each direction. */
  from: { inbound: number; outbound: number };
}

export interface FixEnd {
  cause: "refused" | "out-of-step" | "timeout" | "protocol" | "closed" | "logout";
  message: string;
}

export interface FixListener {
  /** Each application message, once and in order. */
  message(message: FixMessage): void;
  /** Where the next logon should expect the peer. It never passes a message that is still missing. */
  inboundMoved(next: number): void;
  /** Comes before the message is sent, since a peer refuses a number that it has seen. */
  outboundMoved(next: number): void;
  /** Logged on with nothing missing, or no longer so. */
  inStep(inStep: boolean): void;
  /** The peer gave up messages that we never received. */
  skipped(from: number, to: number): void;
  warning(text: string): void;
  /** Called once. The connection should then be closed. */
  ended(end: FixEnd): void;
}

const ADMIN_TYPES = new Set<string | undefined>(Object.values(MsgType).filter((t) => t !== MsgType.ExecutionReport));
/** How QuickFIX and the engines that follow it say which number they want. */
const NUMBER_WANTED = /too low.*?expect\w*\W*(\d{1,15})/i;

/**
 * The initiator's side of one connection of a FIX 4.2 or 4.4 session that only listens, as a drop copy does. Having
 * sent no application message, it answers every ResendRequest with a gap fill. It owns no socket and no timer.
 */
export class FixInitiatorSession {
  private state: "logging-on" | "open" | "ended" = "logging-on";
  private readonly framer = new FixFramer();
  private readonly inbound: InboundSequence;
  private outbound: number;
  private highestResent = 0;
  private wasInStep = false;
  private lastSentMs = 0;
  private lastReceivedMs: number;
  private testRequestSent = false;
  /** When the open gap was last asked for, or last shrank. */
  private gapMovedMs: number | undefined;

  /** Sends the Logon at once. `clockMs` gives Unix milliseconds. */
  constructor(
    private readonly logon: FixLogon,
    private readonly listener: FixListener,
    private readonly write: (bytes: Uint8Array) => void,
    private readonly clockMs: () => number,
  ) {
    this.inbound = new InboundSequence(logon.from.inbound, (message) => this.deliver(message));
    this.outbound = logon.from.outbound;
    this.lastReceivedMs = clockMs();
    this.send(MsgType.Logon, [
      [Tag.EncryptMethod, 0],
      [Tag.HeartBtInt, logon.heartbeatSeconds],
      [Tag.Username, logon.user],
      [Tag.Password, logon.password],
    ]);
  }

  /** A garbled message ends the session. The next logon asks for it again, sooner than waiting for a gap would. */
  receive(chunk: Buffer): void {
    if (this.hasEnded()) return;
    const expectedBefore = this.inbound.expected;
    this.framer.feed(chunk);
    let failure: ProtocolError | undefined;
    try {
      for (let message = this.framer.next(); message; message = this.hasEnded() ? undefined : this.framer.next()) {
        this.handle(message);
      }
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      failure = error;
    }
    const moved = this.inbound.expected !== expectedBefore;
    if (moved) this.listener.inboundMoved(this.inbound.expected);
    if (failure !== undefined) this.leave("protocol", failure.message);
    else if (this.state === "open") this.watchGap(moved);
  }

  /** Call several times a second. */
  tick(): void {
    const { timeoutMs, heartbeatSeconds } = this.logon;
    const silenceMs = this.clockMs() - this.lastReceivedMs;
    if (silenceMs >= timeoutMs) this.end("timeout", `the server sent nothing for ${timeoutMs} ms`);
    if (this.state !== "open") return;
    if (silenceMs >= timeoutMs / 2 && !this.testRequestSent) {
      this.testRequestSent = true;
      this.send(MsgType.TestRequest, [[Tag.TestReqID, this.outbound]]);
    }
    this.watchGap(false);
    if (this.clockMs() - this.lastSentMs >= heartbeatSeconds * 1000) this.send(MsgType.Heartbeat);
  }

  logout(): void {
    this.leave("logout", "logged out");
  }

  end(cause: FixEnd["cause"], message: string): void {
    if (this.hasEnded()) return;
    this.state = "ended";
    this.listener.ended({ cause, message });
  }

  private hasEnded(): boolean {
    return this.state === "ended";
  }

  private leave(cause: FixEnd["cause"], text: string): void {
    if (this.state === "open") this.send(MsgType.Logout, [[Tag.Text, cause === "protocol" ? text : undefined]]);
    this.end(cause, text);
  }

  private handle(message: FixMessage): void {
    this.lastReceivedMs = this.clockMs();
    this.testRequestSent = false;
    this.checkHeader(message);
    const number = message.integer(Tag.MsgSeqNum);
    if (number === 0 && message.type !== MsgType.SequenceReset) throw new ProtocolError("MsgSeqNum (34) is 0");
    if (this.state === "logging-on" && !this.takeLogon(message, number)) return;

    if (message.type === MsgType.SequenceReset && !message.flag(Tag.GapFillFlag)) {
      this.takeReset(message.integer(Tag.NewSeqNo), number);
    } else if (number >= this.inbound.expected) {
      if (message.flag(Tag.PossDupFlag)) this.highestResent = Math.max(this.highestResent, number);
      const isGapFill = message.type === MsgType.SequenceReset;
      this.inbound.add(number, message, isGapFill ? message.integer(Tag.NewSeqNo) : number + 1);
      this.answer(message);
    } else if (message.type === MsgType.SequenceReset) {
      // A gap fill that begins among what we hold may still reach past it.
      this.inbound.skipTo(message.integer(Tag.NewSeqNo));
    } else if (!message.flag(Tag.PossDupFlag) && number > this.highestResent) {
      // Neither a resend nor an original that its resend overtook. It may be a new fill, so we shall ask for it again.
      const { expected } = this.inbound;
      this.inbound.expected = number;
      throw new ProtocolError(`MsgSeqNum too low, expecting ${expected} but received ${number}`);
    }
  }

  private checkHeader(message: FixMessage): void {
    const { beginString, senderCompId, targetCompId } = this.logon;
    const wanted = { BeginString: beginString, SenderCompID: targetCompId, TargetCompID: senderCompId };
    for (const name of ["BeginString", "SenderCompID", "TargetCompID"] as const) {
      const found = message.get(Tag[name]) ?? "";
      if (found !== wanted[name]) throw new ProtocolError(`${name} ${quote(found)}: expected ${wanted[name]}`);
    }
    if (message.type === undefined) throw new ProtocolError("a message has no MsgType (35)");
  }

  private takeLogon(message: FixMessage, number: number): boolean {
    if (message.type !== MsgType.Logon) {
      const text = textOf(message);
      const wanted = Number(NUMBER_WANTED.exec(text)?.[1] ?? 0);
      if (wanted >= this.outbound) this.listener.outboundMoved(wanted);
      this.end(wanted >= this.outbound ? "out-of-step" : "refused", `logon refused: ${text}`);
      return false;
    }
    if (number < this.inbound.expected) {
      this.listener.warning(
        `the server logged on with number ${number}, not ${this.inbound.expected}: starting from 1`,
      );
      this.inbound.expected = 1;
    }
    this.state = "open";
    return true;
  }

  private takeReset(next: number, number: number): void {
    const { expected } = this.inbound;
    if (next < expected) {
      this.send(MsgType.Reject, [
        [Tag.RefSeqNum, number],
        [Tag.Text, `NewSeqNo too low, expecting at least ${expected}`],
      ]);
      return;
    }
    // A reset that passes over nothing but its own number loses nothing.
    if (next > expected + (number === expected ? 1 : 0)) this.listener.skipped(expected, next - 1);
    this.inbound.skipTo(next);
  }

  /** These do not wait behind a gap, or two sides that each miss something would wait for ever. */
  private answer(message: FixMessage): void {
    if (message.type === MsgType.TestRequest) {
      this.send(MsgType.Heartbeat, [[Tag.TestReqID, message.get(Tag.TestReqID)]]);
    } else if (message.type === MsgType.ResendRequest) {
      this.fillGap(message.integer(Tag.BeginSeqNo), message.integer(Tag.EndSeqNo));
    } else if (message.type === MsgType.Logout) {
      this.leave("closed", `the server logged out: ${textOf(message)}`);
    } else if (message.type === MsgType.Reject) {
      this.listener.warning(`the server rejected a message of ours: ${textOf(message)}`);
    }
  }

  private deliver(message: FixMessage): void {
    if (!ADMIN_TYPES.has(message.type)) this.listener.message(message);
  }

  private watchGap(moved: boolean): void {
    const { hasGap, expected } = this.inbound;
    const nowMs = this.clockMs();
    if (!hasGap) {
      this.gapMovedMs = undefined;
    } else if (this.gapMovedMs === undefined || (!moved && nowMs - this.gapMovedMs >= this.logon.timeoutMs / 2)) {
      this.gapMovedMs = nowMs;
      this.send(MsgType.ResendRequest, [
        [Tag.BeginSeqNo, expected],
        [Tag.EndSeqNo, 0],
      ]);
    } else if (moved) {
      this.gapMovedMs = nowMs;
    }
    if (this.wasInStep === hasGap) this.listener.inStep(!hasGap);
    this.wasInStep = !hasGap;
  }

  private fillGap(begin: number, end: number): void {
    if (begin < 1 || begin >= this.outbound) return;
    this.transmit(MsgType.SequenceReset, begin, [
      [Tag.PossDupFlag, "Y"],
      [Tag.OrigSendingTime, formatTimestamp(this.clockMs() - 1)],
      [Tag.GapFillFlag, "Y"],
      [Tag.NewSeqNo, end < begin ? this.outbound : Math.min(end + 1, this.outbound)],
    ]);
  }

  private send(type: string, body: FixField[] = []): void {
    this.listener.outboundMoved(++this.outbound);
    this.transmit(type, this.outbound - 1, body);
  }

  private transmit(type: string, number: number, fields: FixField[]): void {
    const { beginString, senderCompId, targetCompId, senderSubId, targetSubId } = this.logon;
    this.lastSentMs = this.clockMs();
    const header: FixField[] = [
      [Tag.MsgType, type],
      [Tag.MsgSeqNum, number],
      [Tag.SenderCompID, senderCompId],
      [Tag.SenderSubID, senderSubId],
      [Tag.TargetCompID, targetCompId],
      [Tag.TargetSubID, targetSubId],
      [Tag.SendingTime, formatTimestamp(this.lastSentMs)],
    ];
    this.write(encodeMessage(beginString, [...header, ...fields]));
  }
}

function textOf(message: FixMessage): string {
  return printable(message.get(Tag.Text)?.slice(0, 200) ?? "no reason given");
}
