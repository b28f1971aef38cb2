import { ProtocolError, printable } from "../protocol-error.ts";
import { DATA_LENGTH_TAGS, Tag } from "./tags.ts";

export const SOH = "\x01";

export type FixField = readonly [tag: number, value: string | number | undefined];

/** The fields of one message. No dictionary is applied, so an exchange's own tags and types are read like any other. */
export class FixMessage {
  constructor(private readonly values: ReadonlyMap<number, string>) {}

  get type(): string | undefined {
    return this.get(Tag.MsgType);
  }

  /** The tag's first value. An empty one counts as absent. */
  get(tag: number): string | undefined {
    return this.values.get(tag) || undefined;
  }

  flag(tag: number): boolean {
    return this.get(tag) === "Y";
  }

  /** @throws ProtocolError unless the tag holds a whole number */
  integer(tag: number): number {
    const text = this.get(tag) ?? "";
    if (!/^\d{1,15}$/.test(text)) throw new ProtocolError(`tag ${tag} ${quote(text)}: expected a whole number`);
    return Number(text);
  }
}

/**
 * Splits a message's text into fields. Its length and checksum are the framer's business.
 * @throws ProtocolError on a field that is not `tag=value`
 */
export function parseMessage(text: string): FixMessage {
  const values = new Map<number, string>();
  let previousTag = 0;
  let previousValue = "";
  for (let at = 0; at < text.length; ) {
    const equals = text.indexOf("=", at);
    const tagText = text.slice(at, Math.max(at, equals));
    if (!/^\d{1,9}$/.test(tagText)) throw new ProtocolError(`field ${quote(text.slice(at))}: expected tag=value`);
    const tag = Number(tagText);
    const isData = DATA_LENGTH_TAGS.get(tag) === previousTag && /^\d+$/.test(previousValue);
    const delimiter = text.indexOf(SOH, equals + 1 + (isData ? Number(previousValue) : 0));
    const end = delimiter < 0 ? text.length : delimiter;
    previousTag = tag;
    previousValue = text.slice(equals + 1, end);
    if (!values.has(tag)) values.set(tag, previousValue);
    at = end + 1;
  }
  return new FixMessage(values);
}

/** Wraps fields, which begin with MsgType, in BeginString, BodyLength and CheckSum. Undefined values are left out. */
export function encodeMessage(beginString: string, fields: readonly FixField[]): Buffer {
  let body = "";
  for (const [tag, value] of fields) {
    if (value === undefined) continue;
    if (String(value).includes(SOH)) throw new RangeError(`the value of tag ${tag} holds the delimiter`);
    body += `${tag}=${value}${SOH}`;
  }
  const bytes = Buffer.from(`8=${beginString}${SOH}9=${body.length}${SOH}${body}10=000${SOH}`, "latin1");
  const trailerAt = bytes.length - TRAILER_BYTES;
  bytes.write(trailerOf(bytes.subarray(0, trailerAt)), trailerAt, "latin1");
  return bytes;
}

export const TRAILER_BYTES = 7;

/** The CheckSum field that must follow these bytes. */
export function trailerOf(bytes: Uint8Array): string {
  let sum = 0;
  for (let i = 0; i < bytes.length; i++) sum += bytes[i];
  return `10=${String(sum % 256).padStart(3, "0")}${SOH}`;
}

/** Such as `20260302-14:30:00.123`, in UTC. */
export function formatTimestamp(unixMs: number): string {
  return new Date(unixMs).toISOString().replaceAll("-", "").replace("T", "-").slice(0, -1);
}

/** The start of a peer's text, for an error message. */
export function quote(text: string): string {
  return `"${printable(text.slice(0, 40).replaceAll(SOH, "|"))}"`;
}
