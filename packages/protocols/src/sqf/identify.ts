import { ProtocolError, printable } from "../protocol-error.ts";
import { MessageLayout, messageCode, TYPE_BYTES } from "./layout.ts";
import * as messages from "./messages.ts";

/** What all layouts have in common. */
export interface AnyLayout {
  readonly type: string;
  readonly code: number;
  lengthProblem(buffer: Uint8Array, at: number, length: number): string | undefined;
  decode(buffer: Buffer, at: number, length: number): Record<string, unknown>;
}

const LAYOUTS = new Map<number, AnyLayout>();
for (const layout of Object.values(messages)) {
  if (layout instanceof MessageLayout) LAYOUTS.set(layout.code, layout);
}

/** The layout that a payload's type letters name, if we know it. The length is not checked. */
export function layoutOf(buffer: Uint8Array, at: number, length: number): AnyLayout | undefined {
  return length < TYPE_BYTES ? undefined : LAYOUTS.get(messageCode(buffer, at));
}

/**
 * The layout of a payload, after which all its fields may be read. Allocates nothing unless it throws.
 * @throws ProtocolError on an unknown type or a wrong length
 */
export function identify(buffer: Buffer, at: number, length: number): AnyLayout {
  const layout = layoutOf(buffer, at, length);
  if (layout === undefined) {
    const type = buffer.toString("latin1", at, at + Math.min(length, TYPE_BYTES));
    throw new ProtocolError(`unknown SQF message type "${printable(type)}"`);
  }
  const problem = layout.lengthProblem(buffer, at, length);
  if (problem !== undefined) throw new ProtocolError(problem);
  return layout;
}

/** Any message as an object, for tools and tests. */
export function decodeMessage(buffer: Buffer, at: number, length: number): { type: string; [field: string]: unknown } {
  const layout = identify(buffer, at, length);
  return { type: layout.type, ...layout.decode(buffer, at, length) };
}
