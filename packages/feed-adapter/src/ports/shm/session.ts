import { isAbsent, readName, readWhole } from "@quoteguard/core/intake/fields";
import type { RawEvent } from "@quoteguard/core/model/events";
import { badField, InputError } from "@quoteguard/core/model/input-error";
import { Space } from "@quoteguard/core/records/directory";
import { Protocol } from "@quoteguard/core/records/relay";
import { replyLine, type ShmTerms } from "@quoteguard/protocols/shm/host-relay";
import { MEMORY_BYTES, Offset, SHM_VERSION } from "@quoteguard/protocols/shm/layout";
import { closeMemory, createSealedMemory } from "@quoteguard/system/memory";
import { parseObject } from "../../files/json-lines.ts";
import { Cost } from "../../intake/pace.ts";
import { poller } from "../../polling/poller.ts";
import type { Connection, PortProtocol } from "../connection.ts";
import { Framed, LineFramer } from "../lines/framer.ts";
import { REFUSAL_MESSAGES } from "../logins.ts";
import type { Login } from "../roles.ts";
import { MAX_TIMEOUT_MS, MIN_TIMEOUT_MS, type Session } from "../session.ts";
import { InboundRing } from "./inbound-ring.ts";
import { InboundMessages } from "./messages.ts";
import { Names } from "./names.ts";

export const SHM_PORT: PortProtocol = {
  id: Protocol.Shm,
  name: "shm",
  isSocketQuiet: true,
  open: (connection: Connection): Session => new ShmSession(connection),
  farewell: (cause: string): Uint8Array => replyLine("closing", cause),
};

const BYTES_PER_COST = 512;

const wakePoller = (): void => poller.wake();

/** A connection of the shared-memory port: its socket, which carries the login, names and rare events, and its ring. */
class ShmSession implements Session {
  private readonly framer: LineFramer;
  private admitted: { login: Login; ring: InboundRing; names: Names } | undefined = undefined;

  constructor(private readonly connection: Connection) {
    this.framer = new LineFramer(connection.connections.limits.lineBytes);
  }

  /** What is in the ring was sent before the request that follows it on the socket, so the ring goes first. */
  read(buffer: Buffer, length: number): number {
    const ring = this.admitted?.ring;
    const { connection, framer } = this;
    framer.feed(buffer, length);
    while (connection.isReading) {
      if (ring !== undefined && !ring.isEmpty) {
        ring.takeOne();
        continue;
      }
      const framed = framer.next();
      if (framed === Framed.Nothing) break;
      if (framed !== Framed.Line) connection.dismiss("a line on its socket is longer than limits.lineBytes");
      else if (framer.end === framer.start) connection.source?.pace.charge(Cost.Plain);
      else this.take(framer.text());
    }
    ring?.release();
    this.resumed();
    return framer.taken;
  }

  /** The poller must not run inside a read. */
  resumed(): void {
    if (this.admitted !== undefined) process.nextTick(wakePoller);
  }

  isAlive(): boolean {
    return this.admitted?.ring.hasBeaten() === true;
  }

  end(): void {
    this.admitted?.ring.drain();
  }

  closed(): void {
    if (this.admitted === undefined) return;
    poller.remove(this.admitted.ring);
    this.admitted.ring.unmap();
  }

  private take(line: string): void {
    const { connection } = this;
    try {
      const request = this.parse(line);
      if (this.admitted === undefined) this.logIn(request);
      else connection.send(replyLine("ok", this.answer(request, this.admitted.login, this.admitted.names)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (this.admitted === undefined) this.reject(error.message);
      else connection.send(replyLine("refused", error.message));
    }
  }

  private parse(line: string): RawEvent {
    const { source, feed } = this.connection;
    source?.pace.charge(Cost.Event + Math.floor(line.length / BYTES_PER_COST));
    try {
      return parseObject(line);
    } catch {
      // The parser's own errors quote the line, which may hold a password.
      const error = new InputError("not valid JSON; expected one whole object a line");
      throw source === undefined ? error : feed.intake.refuse(source, error);
    }
  }

  private answer(request: RawEvent, login: Login, names: Names): string {
    const { feed } = this.connection;
    if (request.type === "resolve") return names.resolve(request);
    if (request.type === "name") return names.nameOf(request);
    if (feed.submit(login, request) === "quote") {
      this.connection.quoted(feed.sequencer.name(Space.Badge, readName("badge", request.badge)));
    }
    return "";
  }

  private logIn({ type, version, user, password, timeoutMs }: RawEvent): void {
    if (type !== "login" || typeof user !== "string" || typeof password !== "string") {
      throw new InputError('the first line must be {"type":"login","version":1,"user":"…","password":"…"}');
    }
    if (Number(version) !== SHM_VERSION)
      throw badField("version", version, `${SHM_VERSION}, the layout of this daemon`);
    const asked = isAbsent(timeoutMs) ? undefined : readWhole("timeoutMs", timeoutMs, MIN_TIMEOUT_MS, MAX_TIMEOUT_MS);
    this.connection.logIn(user, password, (login) => {
      if (typeof login === "string") this.reject(REFUSAL_MESSAGES[login]);
      else this.admit(login, asked);
    });
  }

  private admit(login: Login, askedTimeoutMs: number | undefined): void {
    const { connection } = this;
    let memory: number | undefined;
    try {
      memory = createSealedMemory("quoteguard", MEMORY_BYTES, Offset.MayQuote);
      const ring = new InboundRing(connection, new InboundMessages(connection, login), memory);
      this.admitted = { login, ring, names: new Names(connection.feed, login) };
    } catch (error) {
      if (memory !== undefined) closeMemory(memory);
      connection.log("warn", "no shared memory for a login", { cause: (error as Error).message });
      this.reject(`the daemon cannot make the shared memory: ${(error as Error).message}`);
      return;
    }
    connection.admit(login, { memory } satisfies ShmTerms);
    const timeoutMs = askedTimeoutMs ?? login.timeoutMs ?? connection.connections.limits.idleTimeoutMs;
    connection.timeoutMs = Math.min(timeoutMs, login.timeoutMs ?? timeoutMs);
    poller.add(this.admitted.ring);
  }

  private reject(message: string): void {
    this.connection.send(replyLine("refused", message));
    this.connection.close("its login was rejected");
  }
}
