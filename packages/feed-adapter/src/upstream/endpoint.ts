import { readFileSync } from "node:fs";
import { connect, isIP, type Socket } from "node:net";
import { resolve } from "node:path";
import { connect as connectTls, createSecureContext } from "node:tls";
import { InputError } from "@quoteguard/core/model/input-error";
import { fitsField, PASSWORD_LENGTH } from "@quoteguard/protocols/soupbintcp/login";
import { type Address, parseAddress } from "../net/address.ts";
import { resolvePassword } from "../net/password.ts";
import type { OnRead } from "../polling/polled-sockets.ts";
import type { ConnectionSettings } from "./settings.ts";

const MAX_FIX_PASSWORD_LENGTH = 256;

export interface Dialer {
  /** With TLS, `connected` waits until the server's certificate is verified. */
  connect(onread: OnRead, connected: () => void): Socket;
}

/** A server's address and our PEM texts for it. It can be posted to a thread. */
export interface Target extends Address {
  tls?: { ca?: string; cert?: string; key?: string; servername?: string };
}

/** With TLS, the handshake takes milliseconds of the calling thread. */
export function connectTo({ host, port, tls }: Target, connected: () => void, onread?: OnRead): Socket {
  const options = { host, port, onread };
  return tls ? connectTls({ ...options, ...tls }, connected) : connect(options, connected);
}

/** What a connection takes from the environment and from files. Making one opens no connection, so it serves as a check. */
export class Endpoint implements Dialer {
  readonly password: string | undefined;
  readonly target: Target;

  /**
   * @param path the key of the settings, for errors
   * @throws InputError if a password or a certificate is missing or unfit
   */
  constructor(path: string, settings: ConnectionSettings & { protocol: string }, baseDir: string) {
    this.target = parseAddress(settings.address) as Address;
    this.password = resolvePassword(settings, path);
    const maxLength = settings.protocol === "sqf" ? PASSWORD_LENGTH : MAX_FIX_PASSWORD_LENGTH;
    if (!fitsField(this.password ?? "", maxLength)) {
      throw new InputError(`${path}: expected a password of at most ${maxLength} ASCII characters`, path);
    }
    if (settings.tls === undefined) return;
    const { caFile, certFile, keyFile, serverName } = settings.tls;
    try {
      const [ca, cert, key] = [caFile, certFile, keyFile].map(
        (file) => file && readFileSync(resolve(baseDir, file), "utf8"),
      );
      const servername = serverName ?? (isIP(this.target.host) ? undefined : this.target.host);
      createSecureContext({ ca, cert, key });
      this.target.tls = { ca, cert, key, servername };
    } catch (error) {
      throw new InputError(`${path}.tls: ${(error as Error).message}`, `${path}.tls`);
    }
  }

  connect(onread: OnRead, connected: () => void): Socket {
    return connectTo(this.target, connected, onread);
  }
}
