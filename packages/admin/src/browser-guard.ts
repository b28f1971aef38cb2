import type { IncomingHttpHeaders } from "node:http";
import { isIP } from "node:net";
import { hostname } from "node:os";
import type { Port } from "@quoteguard/config/daemon-config";
import { show } from "@quoteguard/core/model/input-error";
import { HttpError } from "./http-error.ts";

/** Keeps the pages of other sites, which an operator's browser may have open, away from this port. */

export const SECURITY_HEADERS = {
  "content-security-policy": [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join("; "),
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "referrer-policy": "same-origin",
  "cache-control": "no-store",
};

/**
 * A site can point its own name at this address, and so make its page of the same origin as ours (DNS rebinding). Its
 * name then stands in `Host`. Under TLS the certificate already rules that out.
 */
export function checkHost({ host }: IncomingHttpHeaders, port: Port, listed: readonly string[]): void {
  if (port.tls !== undefined || host === undefined) return;
  const name = host
    .replace(/:\d*$/, "")
    .replace(/^\[(.*)\]$/, "$1")
    .toLowerCase();
  if (isIP(name) || ["localhost", port.host, hostname(), ...listed].some((own) => own.toLowerCase() === name)) return;
  throw new HttpError(
    421,
    `${show(name)} is not known as a name of this daemon: use its address, or list the name under admin.hosts`,
  );
}

/** A browser may attach a password that it remembers, so a login alone does not prove that the operator meant it. */
export function checkOrigin(headers: IncomingHttpHeaders): void {
  const { origin, host, "sec-fetch-site": site } = headers;
  const isOwn =
    site === undefined
      ? origin === undefined || origin.replace(/^https?:\/\//, "") === host
      : site === "same-origin" || site === "none";
  if (!isOwn) throw new HttpError(403, "forbidden: the request comes from a page of another origin");
}
