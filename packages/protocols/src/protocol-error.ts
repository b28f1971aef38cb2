/** The peer broke the protocol. The message says how, and is safe to log and to send back. */
export class ProtocolError extends Error {
  override readonly name: string = "ProtocolError";
}

/** A peer's text with everything but printable ASCII replaced, so that it cannot steer a terminal or a log. */
export function printable(text: string): string {
  return text.replace(/[^ -~]/g, "?");
}
