/** What the port's session, on the feed thread, tells its subscriber on the notifier's. */
export enum ShmRelay {
  /** The badge, which is the record's owner, gets a row of the may-quote table. */
  Row = 16,
  /** Send a message of the given type, with the id and any text. */
  Answer = 17,
}

export enum ShmRelayWord {
  Row = 9,
  Type = 12,
  /** 64 bits. */
  Id = 10,
}

export interface ShmTerms {
  /** The descriptor of the connection's memory. The subscriber hands it to the client, and closes it. */
  memory: number;
}

/** A line for the client's socket. */
export function replyLine(word: "ok" | "refused" | "closing", text: string): Uint8Array {
  return Buffer.from(`${word} ${text.replace(/[\n\0]/g, " ")}\n`);
}
