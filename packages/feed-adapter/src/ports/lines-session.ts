import { isAbsent, readFlag, readName, readWhole } from "@quoteguard/core/intake/fields";
import type { RawEvent } from "@quoteguard/core/model/events";
import { InputError } from "@quoteguard/core/model/input-error";
import { Space } from "@quoteguard/core/records/directory";
import { type LinesTerms, Protocol } from "@quoteguard/core/records/relay";
import { Plain, PlainLines } from "@quoteguard/protocols/lines/plain-lines";
import { parseObject } from "../files/json-lines.ts";
import { FillError } from "../intake/lost-fills.ts";
import { Cost } from "../intake/pace.ts";
import type { Source } from "../intake/source.ts";
import type { Connection, PortProtocol } from "./connection.ts";
import { BrokenLines } from "./lines/broken-line.ts";
import { Framed, LineFramer } from "./lines/framer.ts";
import { REFUSAL_MESSAGES } from "./logins.ts";
import type { Login } from "./roles.ts";
import { MAX_TIMEOUT_MS, MIN_TIMEOUT_MS, type Session } from "./session.ts";

const lineOf = (message: object): Buffer => Buffer.from(`${JSON.stringify(message)}\n`);

const SYNCED = lineOf({ type: "synced" });
/** A line costs one more for each 512 bytes. */
const BYTES_PER_COST_SHIFT = 9;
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
  private readonly plain: PlainLines;
  private readonly broken: BrokenLines = new BrokenLines();
  private lineNumber = 0;

  constructor(private readonly connection: Connection) {
    this.framer = new LineFramer(connection.connections.limits.lineBytes);
    this.plain = new PlainLines(connection.feed.intake.names);
  }

  read(buffer: Buffer, length: number): number {
    const { framer, connection } = this;
    framer.feed(buffer, length);
    while (connection.isReading) {
      const framed = framer.next();
      if (framed === Framed.Nothing) break;
      this.take(framed);
    }
    return framer.taken;
  }

  /** The last line needs no line feed. One that was cut short is not valid JSON, so it cannot be mistaken. */
  end(): void {
    if (this.connection.login !== undefined) this.take(this.framer.rest());
  }

  private take(framed: Framed): void {
    const { source } = this.connection;
    if (framed === Framed.Line || framed === Framed.FirstPiece) this.lineNumber++;
    if (source === undefined) {
      this.takeLogin(framed);
      return;
    }
    source.pace.charge((this.framer.end - this.framer.start) >> BYTES_PER_COST_SHIFT);
    if (framed !== Framed.Line) this.takeBroken(source, framed, this.oversized());
    else if (!this.takePlain(source)) this.takeSlowly(source);
  }

  /** Returns false, and does nothing, unless the line can be decoded in place. */
  private takePlain(source: Source): boolean {
    const { connection, plain } = this;
    const { intake } = connection.feed;
    const { bytes, start, end } = this.framer;
    let refusal: InputError | undefined;
    switch (plain.decode(bytes, start, end)) {
      case Plain.Fill:
        if (!source.maySendFills) return false;
        refusal = intake.fill(source, plain.fill);
        break;
      case Plain.Quote:
        refusal = intake.quote(source, plain.quote);
        if (refusal === undefined) connection.quoted(plain.quote.badge);
        break;
      case Plain.Sync:
        source.pace.charge(Cost.Plain);
        this.sync();
        break;
      case Plain.Heartbeat:
        source.pace.charge(Cost.Plain);
        this.expectHeartbeats();
        break;
      default:
        return false;
    }
    if (refusal !== undefined) this.refuse(refusal);
    return true;
  }

  private takeSlowly(source: Source): void {
    const text = this.framer.text().trim();
    let message: RawEvent | undefined;
    source.pace.charge(Cost.Plain);
    if (text === "") return;
    try {
      message = parseLine(text);
      this.act(source, message);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (message === undefined) this.takeBroken(source, Framed.Line, error);
      else this.refuse(error);
    }
  }

  /**
   * A feed's broken line purges the badges that can be found in it, or else all of the feed's if it looks like a fill. Each
   * piece of a long line does so anew, since the line may never end and a badge may have re-entered.
   */
  private takeBroken(source: Source, framed: Framed, error: InputError): void {
    const { intake } = this.connection.feed;
    const isFirst = framed === Framed.Line || framed === Framed.FirstPiece;
    if (!source.maySendFills) {
      if (isFirst) this.refuse(intake.refuse(source, error));
      return;
    }
    const { bytes, start, end } = this.framer;
    const endsLine = framed === Framed.Line || framed === Framed.LastPiece;
    const { badges, hasNamelessFill, id } = this.broken.cluesIn(bytes.subarray(start, end), endsLine);
    const suspects = hasNamelessFill ? [...badges, undefined] : badges;
    const losses = suspects.map((badge) => intake.lostFill(source, { cause: error.message, badge, id }));
    if (losses.length > 0) this.refuse(losses[losses.length - 1]);
    else if (isFirst) this.refuse(intake.unreadable(source, error));
  }

  private takeLogin(framed: Framed): void {
    this.connection.pace.charge(Cost.Event);
    try {
      if (framed !== Framed.Line) throw this.oversized();
      const text = this.framer.text().trim();
      if (text !== "") this.logIn(readLogin(text));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.reject(error.message);
    }
  }

  private oversized(): InputError {
    return new InputError(
      `longer than ${this.connection.connections.limits.lineBytes} bytes, which is limits.lineBytes`,
    );
  }

  private refuse(error: InputError, fields: object = {}): void {
    const id = error instanceof FillError ? error.id : undefined;
    this.connection.send(
      lineOf({ type: "error", message: `line ${this.lineNumber}: ${error.message}`, id, ...fields }),
    );
  }

  /** A client that sends heartbeats is held to them. */
  private expectHeartbeats(): void {
    this.connection.timeoutMs ??= this.connection.connections.limits.idleTimeoutMs;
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

  private act(source: Source, message: RawEvent): void {
    const { connection } = this;
    const { feed } = connection;
    if (message.type === "sync") {
      this.sync();
    } else if (message.type === "heartbeat") {
      this.expectHeartbeats();
    } else if (message.type === "login") {
      throw feed.intake.refuse(source, new InputError("this connection has already logged in"));
    } else if (feed.submit(source.login as Login, message) === "quote") {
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
