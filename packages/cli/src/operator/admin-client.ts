import { type IncomingMessage, request as plainRequest } from "node:http";
import { request as tlsRequest } from "node:https";
import { text } from "node:stream/consumers";
import { InputError } from "@quoteguard/core/model/input-error";
import { printable } from "../output/table.ts";
import type { Target } from "./target.ts";
import { UnreachableError } from "./unreachable-error.ts";

const TIMEOUT_MS = 30_000;

const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: "nothing is listening there. Start it with `quoteguard serve`, or give its --address",
  ENOTFOUND: "that host name is not known",
  ECONNRESET: "it closed the connection. If it uses TLS, begin the address with https://",
  EPROTO: "it does not speak TLS",
  ABORT_ERR: `it did not answer within ${TIMEOUT_MS / 1000} s`,
};
/** Failures after which the request may have been read. */
const AFTER_SENDING = ["ECONNRESET", "ABORT_ERR"];

type Query = Record<string, string | number | undefined>;

/** Calls the admin API. Throws `InputError` if the daemon says no, and `UnreachableError` if it says nothing. */
export class AdminClient {
  constructor(readonly target: Target) {}

  async get<Result>(name: string, query: Query): Promise<Result> {
    return this.read(await this.request(withQuery(name, query), undefined, AbortSignal.timeout(TIMEOUT_MS)), false);
  }

  async post<Result>(name: string, body: object): Promise<Result> {
    return this.read(await this.request(name, JSON.stringify(body), AbortSignal.timeout(TIMEOUT_MS)), true);
  }

  /** For an answer that does not end. Only its start has a time limit. */
  async open(name: string, query: Query): Promise<IncomingMessage> {
    const late = new AbortController();
    const timer = setTimeout(() => late.abort(), TIMEOUT_MS);
    const response = await this.request(withQuery(name, query), undefined, late.signal).finally(() =>
      clearTimeout(timer),
    );
    return response.headers["content-type"] === "text/event-stream" ? response : this.read(response, false);
  }

  private request(path: string, body: string | undefined, signal: AbortSignal): Promise<IncomingMessage> {
    const { url, user, password, tls } = this.target;
    const options = {
      ...tls,
      method: body === undefined ? "GET" : "POST",
      auth: `${user}:${password}`,
      headers: body === undefined ? {} : { "content-type": "application/json" },
      agent: false,
      signal,
    };
    return new Promise((resolve, reject) => {
      const request = url.protocol === "https:" ? tlsRequest : plainRequest;
      request(new URL(`api/${path}`, url), options, resolve)
        .on("error", (error) => reject(this.unreachable(error, body !== undefined)))
        .end(body);
    });
  }

  private async read<Result>(response: IncomingMessage, isAction: boolean): Promise<Result> {
    const { url, user } = this.target;
    const { statusCode: status = 0 } = response;
    const answer = await jsonOf(response).catch((error: Error) => Promise.reject(this.unreachable(error, isAction)));
    if (status === 200) return answer as Result;
    const message = String((answer as { message?: unknown }).message)
      .split("\n")
      .map(printable)
      .join("\n");
    if (status >= 500) throw new UnreachableError(`the daemon at ${url.origin} failed: ${message}`);
    throw new InputError(status === 401 ? `login ${printable(user)} was refused: ${message}` : message);
  }

  private unreachable({ code = "", message }: NodeJS.ErrnoException, isAction: boolean): UnreachableError {
    const hint = /CERT|SIGNATURE/.test(code) ? ". Name the certificate to trust with --ca" : "";
    const cause = CAUSES[code] ?? `${printable(message)}${hint}`;
    const doubt = isAction && AFTER_SENDING.includes(code) ? ". The action may or may not have been taken" : "";
    return new UnreachableError(`cannot reach the daemon at ${this.target.url.origin}: ${cause}${doubt}`);
  }
}

function withQuery(name: string, query: Query): string {
  const given = Object.entries(query).flatMap(([key, value]) => (value === undefined ? [] : [[key, String(value)]]));
  return `${name}?${new URLSearchParams(given)}`;
}

async function jsonOf(response: IncomingMessage): Promise<unknown> {
  const content = await text(response);
  if (!response.headers["content-type"]?.includes("json")) throw new Error("what answers there is not the admin API");
  return JSON.parse(content);
}
