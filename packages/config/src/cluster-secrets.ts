import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { createSecureContext } from "node:tls";
import { InputError } from "@quoteguard/core/model/input-error";
import { resolvePassword } from "@quoteguard/feed-adapter/net/password";
import type { ClusterSettings } from "./schemas/cluster.ts";

/** What the way to the broker takes from the environment and from files. */
export interface Secrets {
  password?: string;
  creds?: string;
  /** Present if TLS is required. */
  tls?: { ca?: string; cert?: string; key?: string; servername?: string };
}

/** It opens no connection, so it serves as a check. Throws `InputError` if something is missing or unfit. */
export function readSecrets(settings: ClusterSettings, baseDir: string): Secrets {
  const read = (file?: string): string | undefined => file && readFileSync(resolve(baseDir, file), "utf8");
  const tls = settings.tls ?? (settings.servers.some((server) => /^tls:/i.test(server)) ? {} : undefined);
  return {
    password: resolvePassword(settings, "cluster"),
    creds: at("cluster.credsFile", () => {
      const creds = read(settings.credsFile);
      if (creds?.includes("BEGIN NATS USER JWT") === false) throw new Error("expected the .creds file of a NATS user");
      return creds;
    }),
    tls: at("cluster.tls", () => {
      if (tls === undefined) return undefined;
      const [ca, cert, key] = [tls.caFile, tls.certFile, tls.keyFile].map(read);
      createSecureContext({ ca, cert, key });
      return { ca, cert, key, ...(tls.serverName !== undefined && { servername: tls.serverName }) };
    }),
  };
}

function at<Value>(path: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw new InputError(`${path}: ${(error as Error).message}`, path);
  }
}
