import { InputError } from "@quoteguard/core/model/input-error";
import { Id } from "@quoteguard/core/records/layout";
import { ProtocolError, printable } from "@quoteguard/protocols/protocol-error";
import { PacketFramer } from "@quoteguard/protocols/soupbintcp/framer";
import {
  decodeLoginRequest,
  encodeLoginRejected,
  LoginRejection,
  type LoginRejectionCode,
  type LoginRequest,
} from "@quoteguard/protocols/soupbintcp/login";
import { encodeDebug, HEADER_BYTES, PacketType } from "@quoteguard/protocols/soupbintcp/packets";
import type { SqfTerms } from "@quoteguard/protocols/sqf/host-relay";
import { identify, layoutOf } from "@quoteguard/protocols/sqf/identify";
import { TYPE_BYTES } from "@quoteguard/protocols/sqf/layout";
import { AB, AD, NE } from "@quoteguard/protocols/sqf/messages";
import { Cost } from "../../intake/pace.ts";
import type { Connection } from "../connection.ts";
import { type LoginRefusal, REFUSAL_MESSAGES } from "../logins.ts";
import type { Login } from "../roles.ts";
import { MIN_TIMEOUT_MS, type Session } from "../session.ts";
import type { Directory } from "./directory.ts";
import type { ExecutionRelay } from "./execution-relay.ts";
import { purgeForLostFill, readExecution } from "./executions.ts";
import { badgeMisfit } from "./fit.ts";
import { BLOCK_FORMS, readQuoteBlock } from "./quote-blocks.ts";
import { REQUESTS, readSubscription } from "./requests.ts";
import { Sender } from "./sender.ts";

/** What all the sessions of the port share. */
interface Host {
  readonly directory: Directory;
  readonly executions: ExecutionRelay;
  sessionOf(login: Login): string;
}

/** A connection of the SQF port, as it is read. */
export class SqfSession implements Session {
  private readonly framer: PacketFramer = new PacketFramer();
  private sender: Sender | undefined = undefined;

  constructor(
    private readonly connection: Connection,
    private readonly port: Host,
  ) {}

  read(buffer: Buffer, length: number): number {
    this.framer.feed(buffer, length);
    try {
      while (this.connection.isReading && this.framer.next()) this.take();
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      this.connection.dismiss(error.message);
    }
    return this.framer.release();
  }

  /** An NE that was cut short is a fill that cannot be counted. */
  end(): void {
    const { sender } = this;
    const packet = this.framer.unfinished;
    const length = packet.length - HEADER_BYTES;
    if (!sender?.maySend("execution") || length < TYPE_BYTES || layoutOf(packet, HEADER_BYTES, length) !== NE) return;
    this.loseFill(sender, "the connection ended within an NE", packet, HEADER_BYTES, length);
  }

  private loseFill(sender: Sender, cause: string, buffer: Buffer, at: number, length: number): void {
    const hasBadge = length >= NE.instrumentId.offset;
    purgeForLostFill(sender, hasBadge ? sender.badge(NE.badge, buffer, at) : Id.None, cause, undefined);
  }

  private take(): void {
    const { sender, connection } = this;
    const { type, buffer, start, length } = this.framer;
    connection.pace.charge(Cost.Plain);
    if (type === PacketType.unsequenced && sender !== undefined) {
      this.takeMessage(sender, buffer, start, length);
    } else if (type === PacketType.loginRequest && sender === undefined) {
      this.logIn(decodeLoginRequest(buffer, start, length));
    } else if (type === PacketType.logout) {
      connection.close("it logged out");
    } else if (type !== PacketType.clientHeartbeat && type !== PacketType.debug) {
      const expected = sender === undefined ? "a login request" : "U, R, O or +";
      throw new ProtocolError(`packet type "${printable(String.fromCharCode(type))}": expected ${expected}`);
    }
  }

  /** Apart from `take`, since a function that makes a closure allocates at every call. */
  private logIn(request: LoginRequest): void {
    this.connection.logIn(request.user, request.password, (login) => this.admit(request, login));
  }

  private admit(request: LoginRequest, login: Login | LoginRefusal): void {
    const { connection } = this;
    const refusal = typeof login === "string" ? REFUSAL_MESSAGES[login] : badgeMisfit(login);
    if (typeof login === "string" || refusal !== undefined) {
      this.reject(LoginRejection.notAuthorized, login === "denied" ? undefined : refusal);
      return;
    }
    const session = this.port.sessionOf(login);
    if (request.session !== "" && request.session !== session) {
      this.reject(LoginRejection.sessionNotAvailable, undefined);
      return;
    }
    connection.admit(login, { user: login.user, session, sequence: request.sequence } satisfies SqfTerms);
    const asked = request.timeoutMs === undefined ? undefined : Math.max(request.timeoutMs, MIN_TIMEOUT_MS);
    const timeoutMs = Math.min(asked ?? Infinity, login.timeoutMs ?? Infinity);
    connection.timeoutMs = timeoutMs === Infinity ? connection.connections.limits.idleTimeoutMs : timeoutMs;
    this.sender = new Sender(connection, login);
  }

  /** `why` is for a refusal that the code alone would misstate. */
  private reject(code: LoginRejectionCode, why: string | undefined): void {
    if (why !== undefined) this.connection.send(encodeDebug(`login rejected: ${why}`));
    this.connection.send(encodeLoginRejected(code));
    const usual =
      code === LoginRejection.sessionNotAvailable ? "it asked for another session" : "its login was rejected";
    this.connection.close(why ?? usual);
  }

  private takeMessage(sender: Sender, buffer: Buffer, at: number, length: number): void {
    const named = layoutOf(buffer, at, length);
    if (named === NE || named === AD) {
      this.takeFromEngine(sender, named === NE, buffer, at, length);
      return;
    }
    const form = BLOCK_FORMS.get(named);
    if (form !== undefined && length >= form.request.length) {
      readQuoteBlock(sender, form, buffer, at, length);
      return;
    }
    const layout = identify(buffer, at, length);
    const readRequest = REQUESTS.get(layout);
    if (layout === AB) readSubscription(sender, this.port.executions, buffer, at);
    else if (readRequest !== undefined) readRequest(sender, buffer, at, length);
    else throw new ProtocolError(`${layout.type} is a message that only a host sends`);
  }

  private takeFromEngine(sender: Sender, isExecution: boolean, buffer: Buffer, at: number, length: number): void {
    if (!sender.maySend("execution")) {
      throw new ProtocolError(`AD and NE forbidden: they need the role feed, and this login has ${sender.login.role}`);
    }
    const problem = (isExecution ? NE : AD).lengthProblem(buffer, at, length);
    if (problem === undefined) {
      if (isExecution) readExecution(sender, this.port.executions, buffer, at);
      else this.list(sender, buffer, at);
    } else if (isExecution) {
      // An engine would send it again after a new login, so closing for it would shut out every fill behind it.
      this.loseFill(sender, problem, buffer, at, length);
    } else {
      throw new ProtocolError(problem);
    }
  }

  private list(sender: Sender, buffer: Buffer, at: number): void {
    try {
      this.port.directory.list(buffer, at);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const refusal = new InputError(`AD of instrument ${AD.instrumentId.read(buffer, at)}: ${error.message}`);
      sender.tell(sender.intake.refuse(sender.source, refusal).message);
    }
  }
}
