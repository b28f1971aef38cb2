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

/** Calls the admin API. Throws `InputError` if the daemon says no, and `UnreachableError` if it says nothing. */
export class AdminClient {
  constructor(readonly target: Target) {}

  get<Result>(name: string, query: Record<string, string | number | undefined>, timeoutMs?: number): Promise<Result> {
    const given = Object.entries(query).flatMap(([key, value]) => (value === undefined ? [] : [[key, String(value)]]));
    return this.call(`${name}?${new URLSearchParams(given)}`, undefined, timeoutMs);
  }

  post<Result>(name: string, body: object): Promise<Result> {
    return this.call(name, JSON.stringify(body));
  }

  private async call<Result>(path: string, body: string | undefined, timeoutMs = TIMEOUT_MS): Promise<Result> {
    const { url, user } = this.target;
    const [status, answer] = await this.exchange(path, body, timeoutMs).catch((error: NodeJS.ErrnoException) => {
      const { code = "" } = error;
      const cause =
        CAUSES[code] ??
        `${printable(error.message)}${/CERT|SIGNATURE/.test(code) ? ". Name the certificate to trust with --ca" : ""}`;
      const doubt =
        body !== undefined && AFTER_SENDING.includes(code) ? ". The action may or may not have been taken" : "";
      throw new UnreachableError(`cannot reach the daemon at ${url.origin}: ${cause}${doubt}`);
    });
    if (status === 200) return answer as Result;
    const message = printable(String((answer as { message?: unknown }).message));
    if (status >= 500) throw new UnreachableError(`the daemon at ${url.origin} failed: ${message}`);
    throw new InputError(status === 401 ? `login ${printable(user)} was refused: ${message}` : message);
  }

  private async exchange(path: string, body: string | undefined, timeoutMs: number): Promise<[number, unknown]> {
    const { url, user, password, tls } = this.target;
    const options = {
      ...tls,
      method: body === undefined ? "GET" : "POST",
      auth: `${user}:${password}`,
      headers: body === undefined ? {} : { "content-type": "application/json" },
      agent: false,
      signal: AbortSignal.timeout(timeoutMs),
    };
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      const request = url.protocol === "https:" ? tlsRequest : plainRequest;
      request(new URL(`api/${path}`, url), options, resolve)
        .on("error", reject)
        .end(body);
    });
    const content = await text(response);
    if (!response.headers["content-type"]?.includes("json")) throw new Error("what answers there is not the admin API");
    return [response.statusCode ?? 0, JSON.parse(content)];
  }
}
