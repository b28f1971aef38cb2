/**
 * What the two halves of the SQF port say to each other: the session that reads, and the subscriber that writes.
 * The codes start at `RelayCode.FirstOfProtocol`.
 */
export enum SqfRelay {
  /** The text is a packet. Each status in it that is `AWAITED` is that of the next event that asked for an answer. */
  Reply = 16,
  /** The purges and re-entries from here until the next `Reply` carry this MessageID. */
  Request,
  /** The connection's subscriptions are now these `Topic` bits. */
  Subscribe,
  /** For no connection: the text is an NE packet, and the record's owner is its badge. */
  Execution,
}

export enum SqfRelayWord {
  MessageIdHigh = 9,
  MessageIdLow = 10,
  Topics = 11,
}

/** In place of a status that only the merge can give. */
export const AWAITED = 0;

/** One bit for each letter of AB that has an effect here. */
export enum Topic {
  Purges = 1,
  Reentries = 2,
  Executions = 4,
  Parameters = 8,
  RapidFire = 16,
  ContractLimits = 32,
  TradingActions = 64,
}

export interface SqfTerms {
  user: string;
  session: string;
  /** As the login asked for it. */
  sequence: number;
}
