/**
 * The payloads of the login exchange, all ASCII:
 *
 *   request    | user 6 | password 10 | session 10 | sequence 20 | time-out 5 (4.1 only) |
 *   accepted   | session 10 | sequence 20 |
 *   rejected   | reason 1 |
 *
 * Implementations pad on either side, so both ends of every field are trimmed on input.
 */
import { ProtocolError, printable } from "../protocol-error.ts";
import { encodePacket, PacketType } from "./packets.ts";

export const USER_LENGTH = 6;
export const PASSWORD_LENGTH = 10;
const SESSION_LENGTH = 10;
const SEQUENCE_LENGTH = 20;
const TIMEOUT_LENGTH = 5;
export const MAX_LOGIN_TIMEOUT_MS = 10 ** TIMEOUT_LENGTH - 1;

const ACCEPTED_FIELDS = [SESSION_LENGTH, SEQUENCE_LENGTH];
const REQUEST_FIELDS = [USER_LENGTH, PASSWORD_LENGTH, ...ACCEPTED_FIELDS, TIMEOUT_LENGTH];
const REQUEST_LENGTH_3_00 = 46;
const REQUEST_LENGTH_4_1 = REQUEST_LENGTH_3_00 + TIMEOUT_LENGTH;

/** A place in a session's stream of sequenced messages. */
export interface SoupPosition {
  /** Empty in a request: whichever session is current. */
  session: string;
  /** The number of the next sequenced message, from 1. In a request, 0 asks for no replay. */
  sequence: number;
}

export interface LoginRequest extends SoupPosition {
  user: string;
  password: string;
  /** The client's silence after which the server should close. Makes it a 4.1 login. */
  timeoutMs?: number;
}

export const LoginRejection = { notAuthorized: "A", sessionNotAvailable: "S" } as const;
export type LoginRejectionCode = (typeof LoginRejection)[keyof typeof LoginRejection];

/** Whether text survives a trip through a space-padded ASCII field of this width. */
export function fitsField(text: string, width: number): boolean {
  return text.length <= width && /^[ -~]*$/.test(text) && text === text.trim();
}

export function encodeLoginRequest({ user, password, timeoutMs, ...position }: LoginRequest): Buffer {
  const credentials =
    checked("user", user, USER_LENGTH).padEnd(USER_LENGTH) +
    checked("password", password, PASSWORD_LENGTH).padEnd(PASSWORD_LENGTH);
  const timeout = timeoutMs === undefined ? "" : rightAligned("time-out", timeoutMs, TIMEOUT_LENGTH);
  return encodePacket(PacketType.loginRequest, credentials + formatPosition(position) + timeout);
}

/** Reads a 3.00 or 4.1 request from a packet's payload. A blank or zero time-out is left out. */
export function decodeLoginRequest(buffer: Buffer, start: number, length: number): LoginRequest {
  if (length !== REQUEST_LENGTH_3_00 && length !== REQUEST_LENGTH_4_1) {
    throw new ProtocolError(`login request of length ${length + 1}: expected 47 (SoupBinTCP 3.00) or 52 (4.1)`);
  }
  const [user, password, session, sequence, timeout] = cut(buffer, start, length, REQUEST_FIELDS);
  const request = { user, password, session, sequence: parseNumber("sequence number", sequence) };
  const timeoutMs = parseNumber("time-out", timeout);
  return timeoutMs === 0 ? request : { ...request, timeoutMs };
}

export function encodeLoginAccepted(position: SoupPosition): Buffer {
  return encodePacket(PacketType.loginAccepted, formatPosition(position));
}

export function decodeLoginAccepted(buffer: Buffer, start: number, length: number): SoupPosition {
  if (length !== SESSION_LENGTH + SEQUENCE_LENGTH) {
    throw new ProtocolError(`login accepted packet of length ${length + 1}: expected 31`);
  }
  const [session, sequence] = cut(buffer, start, length, ACCEPTED_FIELDS);
  if (!fitsField(session, SESSION_LENGTH)) throw new ProtocolError(`session "${printable(session)}": expected ASCII`);
  return { session, sequence: parseNumber("sequence number", sequence) };
}

export function encodeLoginRejected(reason: LoginRejectionCode): Buffer {
  return encodePacket(PacketType.loginRejected, reason);
}

function formatPosition({ session, sequence }: SoupPosition): string {
  return rightAligned("session", session, SESSION_LENGTH) + rightAligned("sequence number", sequence, SEQUENCE_LENGTH);
}

function rightAligned(name: string, value: string | number, width: number): string {
  return checked(name, String(value), width).padStart(width);
}

/** The error leaves the text out, since it may be a password. */
function checked(name: string, text: string, width: number): string {
  if (!fitsField(text, width)) throw new RangeError(`a SoupBinTCP ${name} is at most ${width} ASCII characters`);
  return text;
}

function cut(buffer: Buffer, start: number, length: number, widths: number[]): string[] {
  const payload = buffer.toString("latin1", start, start + length);
  let end = 0;
  return widths.map((width) => {
    end += width;
    return payload.slice(end - width, end).trim();
  });
}

function parseNumber(name: string, text: string): number {
  if (!/^\d*$/.test(text) || !Number.isSafeInteger(Number(text))) {
    throw new ProtocolError(`${name} "${printable(text)}": expected a whole number below 2^53`);
  }
  return Number(text);
}
