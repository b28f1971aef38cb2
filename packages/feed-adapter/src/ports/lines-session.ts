import { isAbsent, readFlag, readName, readWhole } from "@quoteguard/core/intake/fields";
import type { RawEvent } from "@quoteguard/core/model/events";
import { InputError } from "@quoteguard/core/model/input-error";
import { Space } from "@quoteguard/core/records/directory";
import { type LinesTerms, Protocol } from "@quoteguard/core/records/relay";
import { parseObject } from "../files/json-lines.ts";
import type { Connection, PortProtocol } from "./connection.ts";
import { LineFramer, OVERSIZED } from "./line-framer.ts";
import { REFUSAL_MESSAGES } from "./logins.ts";
import type { Login } from "./roles.ts";
import { MAX_TIMEOUT_MS, MIN_TIMEOUT_MS, type Session } from "./session.ts";

const lineOf = (message: object): Buffer => Buffer.from(`${JSON.stringify(message)}\n`);

const SYNCED = lineOf({ type: "synced" });
const EXPECTED_LOGIN = 'the first line must be {"type":"login","user":"…","password":"…"}';

export const LINES_PORT: PortProtocol = {
  id: Protocol.Lines,
  name: "lines",
  open: (connection: Connection): Session => new LinesSession(connection),
  farewell: (cause: string): Uint8Array => lineOf({ type: "error", message: `closing the connection: ${cause}` }),
};

interface LoginLine extends Pick<LinesTerms, "from" | "progress" | "blocks"> {
  user: string;
  password: string;
  timeoutMs?: number;
}

/** A connection of the JSON Lines port. */
class LinesSession implements Session {
  private readonly framer: LineFramer;
  private lineNumber = 0;

  constructor(private readonly connection: Connection) {
    this.framer = new LineFramer(connection.connections.limits.lineBytes);
  }

  read(buffer: Buffer, length: number): number {
    this.framer.feed(buffer.subarray(0, length));
    this.readLines();
    return this.framer.taken;
  }

  /** The last line needs no line feed. One that was cut short is not valid JSON, so it cannot be mistaken. */
  end(): void {
    if (this.connection.login !== undefined) this.take(this.framer.rest());
  }

  private readLines(): void {
    while (this.connection.isReading) {
      const line = this.framer.next();
      if (line === undefined) return;
      this.take(line);
    }
  }

  private take(line: string | typeof OVERSIZED): void {
    const { connection } = this;
    this.lineNumber++;
    try {
      if (line === OVERSIZED) {
        throw new InputError(`longer than ${connection.connections.limits.lineBytes} bytes, which is limits.lineBytes`);
      }
      const text = line.trim();
      if (text === "") return;
      if (connection.login === undefined) this.logIn(readLogin(text));
      else this.act(connection.login, parseLine(text));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (connection.login === undefined) this.reject(error.message);
      else this.refuse(error);
    }
  }

  private refuse({ message }: InputError, fields: object = {}): void {
    this.connection.send(lineOf({ type: "error", message: `line ${this.lineNumber}: ${message}`, ...fields }));
  }

  /** Every `sync` gets one answer that says it is one, so that a client can pair them. */
  private sync(): void {
    try {
      this.connection.feed.requireJournalled();
      this.connection.send(SYNCED);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.refuse(error, { answers: "sync" });
    }
  }

  private logIn({ user, password, timeoutMs, ...terms }: LoginLine): void {
    const { connection } = this;
    connection.logIn(user, password, (login) => {
      if (typeof login === "string") return this.reject(REFUSAL_MESSAGES[login]);
      connection.admit(login, { user: login.user, role: login.role, ...terms } satisfies LinesTerms);
      if (timeoutMs !== undefined) connection.timeoutMs = Math.min(timeoutMs, login.timeoutMs ?? timeoutMs);
    });
  }

  private reject(message: string): void {
    this.connection.send(lineOf({ type: "login-rejected", message }));
    this.connection.close("its login was rejected");
  }

  private act(login: Login, message: RawEvent): void {
    const { connection } = this;
    const { feed } = connection;
    if (message.type === "sync") {
      this.sync();
    } else if (message.type === "heartbeat") {
      // A client that sends heartbeats is held to them.
      connection.timeoutMs ??= connection.connections.limits.idleTimeoutMs;
    } else if (message.type === "login") {
      throw new InputError("this connection has already logged in");
    } else if (feed.submit(login, message) === "quote") {
      connection.quoted(feed.sequencer.name(Space.Badge, readName("badge", message.badge)));
    }
  }
}

/** The parser's own errors quote the line, which must not happen to one that may hold a password. */
function parseLine(text: string): RawEvent {
  try {
    return parseObject(text);
  } catch (error) {
    throw /password/i.test(text) ? new InputError("not valid JSON; expected one whole object a line") : error;
  }
}

function readLogin(text: string): LoginLine {
  let line: RawEvent;
  try {
    line = parseObject(text);
  } catch {
    throw new InputError(`not a JSON object: ${EXPECTED_LOGIN}`);
  }
  const { type, user, password, from, progress, blocks, timeoutMs } = line;
  if (type !== "login" || typeof user !== "string" || typeof password !== "string")
    throw new InputError(EXPECTED_LOGIN);
  return {
    user,
    password,
    from: isAbsent(from) ? undefined : Math.max(1, readWhole("from", from, 0, Number.MAX_SAFE_INTEGER)),
    progress: readFlag("progress", progress),
    blocks: readFlag("blocks", blocks),
    timeoutMs: isAbsent(timeoutMs) ? undefined : readWhole("timeoutMs", timeoutMs, MIN_TIMEOUT_MS, MAX_TIMEOUT_MS),
  };
}
