import { readWhole } from "@quoteguard/core/intake/fields";
import { badField, InputError } from "@quoteguard/core/model/input-error";
import { type Address, parseAddress } from "@quoteguard/feed-adapter/net/address";
import { MAX_TIMEOUT_MS, MIN_TIMEOUT_MS } from "@quoteguard/feed-adapter/ports/session";
import type { BlockInForce } from "@quoteguard/protocols/lines/blocks";
import type { Client, ClientOptions, LiveEvent, LiveNotification, PullCause } from "./client-types.ts";
import { KnownBlocks } from "./known-blocks.ts";
import { Link, type Message } from "./link.ts";
import { encode, isFill, UnconfirmedFills } from "./unconfirmed-fills.ts";

const DEFAULT_ADDRESS = "127.0.0.1:7400";
const DEFAULT_TIMEOUT_MS = 1000;
const FIRST_RETRY_MS = 50;
const LAST_RETRY_MS = 1000;
const MAX_WAITING_FILLS = 100_000;

type Settle = (error?: Error) => void;

/**
 * Logs in to the daemon's JSON Lines port, and resolves once any replay has been delivered. It rejects if this first
 * login fails, with `InputError` if it was refused; after that it reconnects for as long as it takes.
 */
export async function connectClient(options: ClientOptions): Promise<Client> {
  for (const name of ["onNotification", "onPullQuotes"] as const) {
    if (typeof options?.[name] !== "function") throw new TypeError(`options.${name} must be a function`);
  }
  for (const name of ["user", "password"] as const) {
    if (typeof options[name] !== "string") throw new TypeError(`options.${name} must be a string`);
  }
  const address = parseAddress(options.address ?? DEFAULT_ADDRESS);
  if (address === undefined) throw badField("address", options.address, "HOST:PORT");
  const timeoutMs = readWhole("timeoutMs", options.timeoutMs ?? DEFAULT_TIMEOUT_MS, MIN_TIMEOUT_MS, MAX_TIMEOUT_MS);
  const client = new ResumingClient(options, address, timeoutMs);
  await client.start();
  return client;
}

class ResumingClient implements Client {
  isProtected = false;
  /** 0 until the first login says. */
  nextSeq: number;
  readonly #options: ClientOptions;
  readonly #connect: () => Link;
  readonly #fills: UnconfirmedFills = new UnconfirmedFills();
  readonly #blocks: KnownBlocks = new KnownBlocks();
  /** One for each `sync` that has no answer yet, with the count of the fills before it. */
  readonly #syncs: { fills: number; settle: Settle }[] = [];
  #link: Link | undefined;
  #isLoggedIn = false;
  #isClosed = false;
  #isJournalFailing = false;
  #firstLogin: Settle | undefined;
  #retryMs = FIRST_RETRY_MS;
  #retryTimer: NodeJS.Timeout | undefined;

  constructor(options: ClientOptions, address: Address, timeoutMs: number) {
    this.#options = options;
    this.nextSeq = options.from === undefined ? 0 : Math.max(1, readWhole("from", options.from, 0, 2 ** 53 - 1));
    this.#connect = (): Link =>
      new Link(address, options.tls, timeoutMs, {
        message: (message) => this.#take(message),
        lost: (error, wasSilent) => this.#lose(error, wasSilent ? "heartbeats-stopped" : "connection-lost"),
      });
  }

  start(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#firstLogin = (error) => (error ? reject(error) : resolve());
      this.#logIn();
    });
  }

  mayQuote(badge: string, optionsClass: string): boolean {
    return this.isProtected && this.needs(badge, optionsClass) === "nothing";
  }

  needs(badge: string, optionsClass: string): BlockInForce["needs"] {
    return this.#blocks.needs(badge, optionsClass);
  }

  send(event: LiveEvent): boolean {
    if (this.#isClosed) throw new Error("the client is closed");
    if (isFill(event) && !this.#isLoggedIn && this.#fills.size >= MAX_WAITING_FILLS) {
      throw new RangeError("100,000 executions already wait for the daemon");
    }
    const line = isFill(event) ? this.#fills.add(event) : encode(event);
    if (this.#isLoggedIn) this.#link?.write(line);
    return this.#isLoggedIn || isFill(event);
  }

  sync(): Promise<void> {
    return new Promise((resolve, reject) => this.#sync((error) => (error ? reject(error) : resolve())));
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.isProtected = false;
    clearTimeout(this.#retryTimer);
    await this.sync().catch(() => {});
    this.#dropLink(new Error("the client is closed"));
    const { size, count } = this.#fills;
    this.#fills.confirm(count);
    if (size > 0) this.#report(new Error(`closed with executions that may not have reached the daemon: ${size}`));
  }

  #logIn(): void {
    const { user, password } = this.#options;
    this.#link = this.#connect();
    this.#link.write(
      encode({ type: "login", user, password, from: this.nextSeq || undefined, progress: true, blocks: true }),
    );
  }

  #take(message: Message): void {
    if (message.seq !== undefined) {
      this.nextSeq = message.seq + 1;
      this.#options.onNotification(message as LiveNotification);
    } else if (message.type === "heartbeat") {
      this.nextSeq = message.next ?? this.nextSeq;
      if (this.#fills.size > 0 && this.#syncs.length === 0) this.#sync(() => {});
    } else if (message.type === "synced") {
      this.#synced();
    } else if (message.type === "block") {
      this.#blocks.set(message as Message & BlockInForce);
    } else if (message.type === "login-accepted") {
      this.#blocks.replace(message.locks ?? [], message.blocks ?? []);
      this.#resumeAt(message.next as number);
    } else if (message.type === "login-rejected") {
      const error = new InputError(`login rejected: ${message.message}`);
      if (this.#firstLogin === undefined) this.#report(error);
      this.#lose(error, "connection-lost");
    } else if (message.type === "error") {
      const error = new InputError(String(message.message));
      if (message.answers === "sync") this.#syncFailed(error);
      else this.#report(error);
    }
  }

  #resumeAt(next: number): void {
    const hasGap = this.nextSeq !== 0 && next !== this.nextSeq;
    this.nextSeq = next;
    this.#isLoggedIn = true;
    for (const line of this.#fills.resends()) this.#link?.write(line);
    this.#sync(() => this.#caughtUp());
    if (hasGap) this.#options.onPullQuotes("resume-impossible");
  }

  #caughtUp(): void {
    if (this.#isClosed || !this.#isLoggedIn) return;
    const firstLogin = this.#firstLogin;
    this.#firstLogin = undefined;
    this.#retryMs = FIRST_RETRY_MS;
    this.isProtected = true;
    if (firstLogin === undefined) this.#options.onResume?.();
    else firstLogin();
  }

  #sync(settle: Settle): void {
    if (!this.#isLoggedIn) {
      settle(new Error("there is no connection to the daemon"));
      return;
    }
    this.#link?.write('{"type":"sync"}');
    this.#syncs.push({ fills: this.#fills.count, settle });
  }

  #synced(): void {
    const sync = this.#syncs.shift();
    if (sync === undefined) return;
    this.#isJournalFailing = false;
    this.#fills.confirm(sync.fills);
    sync.settle();
  }

  /** The daemon has decided the fills but cannot journal them, so a restart would forget them: they are kept. */
  #syncFailed(error: Error): void {
    const { size, count } = this.#fills;
    const isNews = !this.#isJournalFailing;
    this.#isJournalFailing = true;
    this.#syncs.shift()?.settle(error);
    if (isNews) this.#report(error);
    if (size <= MAX_WAITING_FILLS) return;
    this.#fills.confirm(count - MAX_WAITING_FILLS);
    this.#report(new Error(`executions that are not journalled can no longer be resent: ${size - MAX_WAITING_FILLS}`));
  }

  #lose(error: Error, cause: PullCause): void {
    const wasProtected = this.isProtected;
    this.isProtected = false;
    this.#dropLink(error);
    if (this.#firstLogin !== undefined) {
      this.#firstLogin(error);
    } else if (!this.#isClosed) {
      this.#retryTimer = setTimeout(() => this.#logIn(), this.#retryMs);
      this.#retryMs = Math.min(this.#retryMs * 2, LAST_RETRY_MS);
      if (wasProtected) this.#options.onPullQuotes(cause);
    }
  }

  #dropLink(error: Error): void {
    this.#isLoggedIn = false;
    this.#link?.drop();
    for (const { settle } of this.#syncs.splice(0)) settle(error);
  }

  #report(error: Error): void {
    if (this.#options.onError === undefined) process.emitWarning(`quoteguard: ${error.message}`);
    else this.#options.onError(error);
  }
}
