/**
 * What the daemon's feed thread tells its notifier, in `Relay` records, and what comes back. A relay is for the
 * connection in its `Word.Origin`. None is stored, so these numbers may change.
 */
export enum RelayCode {
  /** A connection was accepted. */
  Open = 1,
  /** It has logged in. The text is a `Grant` as JSON. */
  Grant = 2,
  /** Send it the text. */
  Send = 3,
  /** Send what it is still owed, then let go of its descriptor. */
  Close = 4,
  /** For all: every stage is alive. */
  Heartbeat = 5,
  /** For none: keep the notifications from here on, and hand them back at the next `Report`. */
  Collect = 6,
  Report = 7,
  /** For none: the text, if any, is a notification of an earlier run, for the history. The rest is as in `SentWord`. */
  Remember = 15,
  /** Codes from here on mean what the connection's protocol says. */
  FirstOfProtocol = 16,
}

export enum OpenWord {
  Protocol = 9,
  Descriptor = 10,
}

export enum Protocol {
  Lines = 0,
  Sqf = 1,
  Shm = 2,
}

/** The connection in the origin of an event that came through none. */
export const NO_CONNECTION = 0;
export const MAX_CONNECTION_SLOT = 2 ** 15 - 1;

/** Whose notifications a login receives, as ids. */
export interface Scope {
  everything: boolean;
  badges: number[];
  /** `Id.None` for none. */
  clearingFirm: number;
}

export interface Grant<Terms = unknown> {
  scope: Scope;
  /** What the protocol's session has to tell its subscriber about the login. */
  terms: Terms;
}

export interface LinesTerms {
  user: string;
  role: string;
  /** The first `seq` to replay. */
  from?: number;
  /** Whether heartbeats say where to resume. */
  progress: boolean;
  /** Whether each change of a block is sent as a line. */
  blocks: boolean;
}

/** Posted by the notifier to the feed thread. All are rare. */
export type NotifierMessage =
  /** It has answered a `Grant`. `entries` are the blocks that it looked through, and the messages that it is to replay. */
  | { type: "greeted"; slot: number; entries: number }
  /** The descriptor may now be closed. */
  | { type: "released"; slot: number }
  /** Nothing more can be sent to this connection. */
  | { type: "broken"; slot: number; cause: string; isPeerGone: boolean }
  /** JSON Lines, and the `Outcome` of the last event that asked for an answer. */
  | { type: "report"; lines: string; outcome: number };
