import { ProtocolError } from "../protocol-error.ts";
import { FixFramer } from "./framer.ts";
import { InboundSequence } from "./inbound-sequence.ts";
import { type FixField, type FixMessage, quote, reasonIn } from "./message.ts";
import { type FixParties, Outbox } from "./outbox.ts";
import { MsgType, Tag } from "./tags.ts";

export interface FixLogon extends FixParties {
  user?: string;
  password?: string;
  /** Further fields of the Logon. */
  fields?: readonly FixField[];
  heartbeatSeconds: number;
  /** The peer's silence after which the session ends. Halfway there it is sent a TestRequest. */
  timeoutMs: number;
  /** The numbers of the next message in each direction. */
  from: { inbound: number; outbound: number };
}

export interface FixEnd {
  /** `finished` is the peer's Logout with no message missing before it. */
  cause: "refused" | "out-of-step" | "timeout" | "protocol" | "closed" | "finished" | "logout";
  message: string;
}

export interface FixListener {
  /**
   * Each application message as soon as it comes, even behind a gap, and valid during the call only. A resend of one
   * that this connection has delivered is dropped. One that reuses a number without saying that it is a resend is not.
   */
  message(message: FixMessage): void;
  /** After each read: where the next logon should expect the peer. It never passes a message that is still missing. */
  inboundMoved(next: number): void;
  /** Comes before the message is sent, since a peer refuses a number that it has seen. */
  outboundMoved(next: number): void;
  /** Logged on with nothing missing, or no longer so. */
  inStep(inStep: boolean): void;
  /** A Logon or a Heartbeat that is no resend. Its SendingTime shows the peer's clock. */
  heartbeat?(message: FixMessage): void;
  /** The peer gave up messages that we never received. */
  skipped?(from: number, to: number): void;
  /** The peer says that this many messages that we never received are not worth sending again. */
  gapFilled?(from: number, to: number, missed: number): void;
  /** The peer numbers its messages anew. Unless `isWhole`, the last of its old ones may never have reached us. */
  renumbered?(isWhole: boolean): void;
  /** The peer's session layer refused the message of ours that has this number. It is a warning too. */
  rejected?(number: number, text: string): void;
  warning(text: string): void;
  /** Called once. The connection should then be closed. */
  ended(end: FixEnd): void;
}

/** SessionRejectReason. */
enum Rejection {
  RequiredTagMissing = 1,
  TagWithoutValue = 4,
  ValueOutOfRange = 5,
  CompIdProblem = 9,
}

/** How QuickFIX and the engines that follow it say which number they want. */
const NUMBER_WANTED = /too low.*?expect\w*\W*(\d{1,15})/i;

/** The initiator's side of one connection of a FIX session. It owns no socket and no timer. */
export class FixInitiatorSession {
  private state: "logging-on" | "open" | "ended" = "logging-on";
  private readonly framer = new FixFramer();
  private readonly inbound: InboundSequence;
  private readonly outbox: Outbox;
  private highestResent = 0;
  private wasInStep = false;
  /** Until the peer asks for our first message, which it has answered before, or has renumbered in another way. */
  private mayHaveForgottenUs: boolean;
  /** These two are flags and not times, because reading the time makes garbage. `tick` turns one into the other. */
  private wasHeard = false;
  private hasMoved = false;
  private lastReceivedMs: number;
  private testRequestSent = false;
  private endsInGarble = false;
  /** When the open gap was last asked for, or last shrank. */
  private gapMovedMs: number | undefined = undefined;

  /** Sends the Logon at once. `clockMs` is monotonic: the system's time goes only into SendingTime. */
  constructor(
    private readonly logon: FixLogon,
    private readonly listener: FixListener,
    write: (bytes: Uint8Array) => void,
    private readonly clockMs: () => number = () => performance.now(),
  ) {
    const { inbound, outbound } = logon.from;
    this.inbound = new InboundSequence(inbound);
    this.outbox = new Outbox(logon, outbound, (next) => listener.outboundMoved(next), write, clockMs);
    this.mayHaveForgottenUs = inbound > 1 && outbound > 1;
    this.lastReceivedMs = clockMs();
    this.sendLogon(undefined);
  }

  /** Whether the peer has accepted the Logon, and the session has not ended. */
  get isOpen(): boolean {
    return this.state === "open";
  }

  /**
   * Sends an application message and returns its number, or undefined unless the session is open. Header fields, such
   * as OnBehalfOfCompID, come first in `fields`. It is never sent again: a ResendRequest is answered by a gap fill.
   */
  send(type: string, fields: readonly FixField[]): number | undefined {
    return this.isOpen ? this.outbox.send(type, fields) : undefined;
  }

  /** Takes the first `length` bytes of `chunk`, and is done with them when it returns. */
  receive(chunk: Buffer, length: number = chunk.length): void {
    if (this.hasEnded()) return;
    const expectedBefore = this.inbound.expected;
    this.framer.feed(chunk, length);
    try {
      for (let message = this.nextMessage(); message !== undefined; message = this.nextMessage()) this.handle(message);
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      this.leave("protocol", error.message);
    }
    if (!this.isOpen) return;
    if (this.inbound.expected !== expectedBefore) this.hasMoved = true;
    this.listener.inboundMoved(this.inbound.expected);
    this.watchGap();
  }

  /** Call several times a second. */
  tick(): void {
    const { timeoutMs, heartbeatSeconds } = this.logon;
    const nowMs = this.clockMs();
    if (this.wasHeard) {
      this.lastReceivedMs = nowMs;
      this.wasHeard = this.testRequestSent = false;
    }
    const silenceMs = nowMs - this.lastReceivedMs;
    if (silenceMs >= timeoutMs) this.end("timeout", `the server sent nothing for ${timeoutMs} ms`);
    if (!this.isOpen) return;
    // After a garbled message, the number of the answer shows what is missing.
    if ((silenceMs >= timeoutMs / 2 && !this.testRequestSent) || this.endsInGarble) {
      this.testRequestSent = silenceMs >= timeoutMs / 2;
      this.endsInGarble = false;
      this.outbox.send(MsgType.TestRequest, [[Tag.TestReqID, this.outbox.next]]);
    }
    if (this.gapMovedMs !== undefined) {
      if (this.hasMoved) this.gapMovedMs = nowMs;
      else if (nowMs - this.gapMovedMs >= timeoutMs / 2) this.askForResend();
    }
    this.hasMoved = false;
    if (nowMs - this.outbox.lastSentMs >= heartbeatSeconds * 1000) this.outbox.send(MsgType.Heartbeat);
  }

  logout(): void {
    this.leave("logout", "logged out");
  }

  end(cause: FixEnd["cause"], message: string): void {
    if (this.hasEnded()) return;
    if (this.isOpen) this.listener.inboundMoved(this.inbound.expected);
    this.state = "ended";
    this.listener.ended({ cause, message });
  }

  private hasEnded(): boolean {
    return this.state === "ended";
  }

  private leave(cause: FixEnd["cause"], text: string): void {
    if (this.isOpen) this.outbox.send(MsgType.Logout, [[Tag.Text, cause === "protocol" ? text : undefined]]);
    this.end(cause, text);
  }

  /** Once logged on, a garbled message is passed over. It leaves a gap, and so is asked for again. */
  private nextMessage(): FixMessage | undefined {
    while (!this.hasEnded()) {
      try {
        return this.framer.next();
      } catch (error) {
        if (!(error instanceof ProtocolError && this.isOpen)) throw error;
        this.endsInGarble = true;
        this.listener.warning(`a garbled message is passed over: ${error.message}`);
      }
    }
    return undefined;
  }

  private handle(message: FixMessage): void {
    this.wasHeard = true;
    this.endsInGarble = false;
    const type = message.letter(Tag.MsgType);
    if (type === undefined) throw new ProtocolError("a message has no MsgType (35)");
    const number = message.integer(Tag.MsgSeqNum);
    if (number === 0 && type !== MsgType.SequenceReset) throw new ProtocolError("MsgSeqNum (34) is 0");
    this.checkHeader(message, number);
    if (!this.isOpen && type !== MsgType.Logon) this.takeRefusal(message);
    else if (type === MsgType.Logon) this.takeLogon(message, number);
    else if (type === MsgType.SequenceReset) this.takeSequenceReset(message, number);
    else if (type === MsgType.Logout) this.takeLogout(message, number);
    else if (type === MsgType.ResendRequest) this.takeResendRequest(message, number);
    else if (type === MsgType.Heartbeat) this.takeHeartbeat(message, number);
    else if (type === MsgType.TestRequest) this.takeTestRequest(message, number);
    else if (type === MsgType.Reject) this.takeReject(message, number);
    else this.takeApplicationMessage(message, number);
  }

  private checkHeader(message: FixMessage, number: number): void {
    const { beginString, senderCompId, targetCompId } = this.logon;
    if (!message.is(Tag.BeginString, beginString)) throw wrongField(message, "BeginString", beginString);
    if (!message.is(Tag.SenderCompID, targetCompId)) this.refuseCompId(message, number, "SenderCompID", targetCompId);
    if (!message.is(Tag.TargetCompID, senderCompId)) this.refuseCompId(message, number, "TargetCompID", senderCompId);
  }

  /** A message that only lacks a CompID came over our own logon, so it is read all the same. */
  private refuseCompId(
    message: FixMessage,
    number: number,
    name: "SenderCompID" | "TargetCompID",
    wanted: string,
  ): void {
    const error = wrongField(message, name, wanted);
    if (!this.isOpen) throw error;
    if (message.has(Tag[name])) {
      this.reject(message, number, Rejection.CompIdProblem, error.message);
      throw error;
    }
    const reason =
      message.findAfter(Tag[name], undefined) === undefined ? Rejection.RequiredTagMissing : Rejection.TagWithoutValue;
    this.reject(message, number, reason, error.message, Tag[name]);
  }

  /** A number that is used again may be on a new fill, and only the fill's id can tell. So it is delivered. */
  private takeApplicationMessage(message: FixMessage, number: number): void {
    const isResend = message.flag(Tag.PossDupFlag);
    if (this.isTooLow(message, number)) {
      this.listener.warning(`the server went back from number ${this.inbound.expected} to ${number}: reading on`);
      this.renumber(number, !this.inbound.hasGap);
    }
    if (isResend && number > this.highestResent) this.highestResent = number;
    if (this.inbound.add(number, number + 1) > 0 || !isResend) this.listener.message(message);
  }

  /** It is neither a resend, nor an original that its resend may have overtaken. */
  private isTooLow(message: FixMessage, number: number): boolean {
    return number < this.inbound.expected && number > this.highestResent && !message.flag(Tag.PossDupFlag);
  }

  /** Takes the number of a session message, and returns whether it is new. */
  private takeNumber(message: FixMessage, number: number): boolean {
    if (this.isTooLow(message, number)) {
      // Fills may follow under low numbers too, so the next logon asks for all from here on.
      const { expected, hasGap } = this.inbound;
      this.renumber(number, !hasGap);
      throw new ProtocolError(`MsgSeqNum too low, expecting ${expected} but received ${number}`);
    }
    return this.inbound.add(number, number + 1) > 0 || !message.flag(Tag.PossDupFlag);
  }

  private takeRefusal(message: FixMessage): void {
    const text = reasonIn(message);
    const wanted = Number(NUMBER_WANTED.exec(text)?.[1] ?? 0);
    const isOutOfStep = wanted >= this.outbox.next;
    if (isOutOfStep) this.listener.outboundMoved(wanted);
    this.end(isOutOfStep ? "out-of-step" : "refused", `logon refused: ${text}`);
  }

  private takeLogon(message: FixMessage, number: number): void {
    const { expected, hasGap } = this.inbound;
    const isReset = message.flag(Tag.ResetSeqNumFlag) && !message.flag(Tag.PossDupFlag);
    if (!this.isOpen) {
      this.state = "open";
      if (number < expected || (isReset && expected > 1)) {
        this.listener.warning(`the server logged on with number ${number}, not ${expected}: reading from 1`);
        this.renumber(1, false);
      }
    } else if (isReset) {
      this.renumber(1, !hasGap);
      this.outbox.next = 1;
      this.sendLogon("Y");
    }
    this.takeHeartbeat(message, number);
  }

  private takeHeartbeat(message: FixMessage, number: number): void {
    this.takeNumber(message, number);
    if (!message.flag(Tag.PossDupFlag)) this.listener.heartbeat?.(message);
  }

  private takeLogout(message: FixMessage, number: number): void {
    const isNew = this.inbound.add(number, number + 1) > 0;
    if (!isNew && message.flag(Tag.PossDupFlag)) return;
    this.leave(isNew && !this.inbound.hasGap ? "finished" : "closed", `the server logged out: ${reasonIn(message)}`);
  }

  /** It is answered whatever its number, or two sides that each miss something would wait for ever. */
  private takeResendRequest(message: FixMessage, number: number): void {
    const begin = message.integer(Tag.BeginSeqNo);
    // A server that has begun anew may have numbered so many messages that its Logon did not show it.
    if (begin === 1 && this.mayHaveForgottenUs) {
      this.listener.warning("the server asks for our first message, so it has begun anew: reading from 1");
      this.renumber(1, false);
    }
    this.inbound.add(number, number + 1);
    this.outbox.fillGap(begin, message.integer(Tag.EndSeqNo));
  }

  private takeTestRequest(message: FixMessage, number: number): void {
    if (!this.takeNumber(message, number)) return;
    this.outbox.send(MsgType.Heartbeat, [[Tag.TestReqID, message.get(Tag.TestReqID)]]);
  }

  private takeReject(message: FixMessage, number: number): void {
    if (!this.takeNumber(message, number)) return;
    this.listener.warning(`the server rejected a message of ours: ${reasonIn(message)}`);
    this.listener.rejected?.(message.integerOf(message.find(Tag.RefSeqNum)), reasonIn(message));
  }

  private takeSequenceReset(message: FixMessage, number: number): void {
    const next = message.integer(Tag.NewSeqNo);
    const { expected, hasGap } = this.inbound;
    if (message.flag(Tag.GapFillFlag)) {
      if (this.isTooLow(message, number)) this.takeNumber(message, number);
      // A gap fill that begins among what has come may still reach into a later gap.
      if (number < expected && !hasGap) return;
      const missed = this.inbound.add(number, Math.max(next, number + 1));
      if (missed > 0) this.listener.gapFilled?.(number, next - 1, missed);
    } else if (next < expected) {
      this.reject(message, number, Rejection.ValueOutOfRange, `NewSeqNo too low, expecting at least ${expected}`);
    } else {
      // A reset that passes over nothing but its own number loses nothing, unless a missing message had that number.
      const own = !hasGap && number >= expected && number < next ? this.inbound.add(number, number + 1) : 0;
      const missed = this.inbound.add(expected, next);
      if (missed > 0) this.listener.skipped?.(number === expected ? expected + own : expected, next - 1);
    }
  }

  private renumber(expected: number, isWhole: boolean): void {
    this.inbound.restartAt(expected);
    this.highestResent = 0;
    this.gapMovedMs = undefined;
    this.mayHaveForgottenUs = false;
    this.listener.renumbered?.(isWhole);
    this.listener.inboundMoved(expected);
  }

  private watchGap(): void {
    const { hasGap } = this.inbound;
    if (!hasGap) this.gapMovedMs = undefined;
    else if (this.gapMovedMs === undefined) this.askForResend();
    if (this.wasInStep !== hasGap) return;
    this.wasInStep = !hasGap;
    this.listener.inStep(!hasGap);
  }

  private askForResend(): void {
    this.gapMovedMs = this.clockMs();
    this.outbox.send(MsgType.ResendRequest, [
      [Tag.BeginSeqNo, this.inbound.expected],
      [Tag.EndSeqNo, 0],
    ]);
  }

  private sendLogon(resetFlag: "Y" | undefined): void {
    const { heartbeatSeconds, user, password, fields = [] } = this.logon;
    this.outbox.send(MsgType.Logon, [
      [Tag.EncryptMethod, 0],
      [Tag.HeartBtInt, heartbeatSeconds],
      [Tag.ResetSeqNumFlag, resetFlag],
      [Tag.Username, user],
      [Tag.Password, password],
      ...fields,
    ]);
  }

  private reject(message: FixMessage, number: number, reason: Rejection, text: string, tag?: number): void {
    this.outbox.send(MsgType.Reject, [
      [Tag.RefSeqNum, number],
      [Tag.Text, text],
      [Tag.RefTagID, tag],
      [Tag.RefMsgType, message.type],
      [Tag.SessionRejectReason, reason],
    ]);
  }
}

function wrongField(message: FixMessage, name: keyof typeof Tag, wanted: string): ProtocolError {
  return new ProtocolError(`${name} ${quote(message.get(Tag[name]) ?? "")}: expected ${wanted}`);
}
