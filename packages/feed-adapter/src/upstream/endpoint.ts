import { readFileSync } from "node:fs";
import { connect, isIP, type Socket } from "node:net";
import { resolve } from "node:path";
import { type ConnectionOptions, connect as connectTls, createSecureContext } from "node:tls";
import { InputError } from "@quoteguard/core/model/input-error";
import { fitsField, PASSWORD_LENGTH } from "@quoteguard/protocols/soupbintcp/login";
import { type Address, parseAddress } from "../net/address.ts";
import { resolvePassword } from "../net/password.ts";
import type { FeedSettings } from "./settings.ts";

const MAX_FIX_PASSWORD_LENGTH = 256;

/** What a feed takes from the environment and from files. Making one opens no connection, so it serves as a check. */
export class Endpoint {
  readonly password: string | undefined;
  private readonly address: Address;
  private readonly tls: ConnectionOptions | undefined;

  /** @throws InputError if a password or a certificate is missing or unfit */
  constructor(name: string, settings: FeedSettings, baseDir: string) {
    const path = `upstream.${name}`;
    this.address = parseAddress(settings.address) as Address;
    this.password = resolvePassword(settings, path);
    const maxLength = settings.protocol === "sqf" ? PASSWORD_LENGTH : MAX_FIX_PASSWORD_LENGTH;
    if (!fitsField(this.password ?? "", maxLength)) {
      throw new InputError(`${path}: expected a password of at most ${maxLength} ASCII characters`, path);
    }
    if (settings.tls === undefined) return;
    const { caFile, certFile, keyFile, serverName } = settings.tls;
    try {
      const [ca, cert, key] = [caFile, certFile, keyFile].map((file) => file && readFileSync(resolve(baseDir, file)));
      const servername = serverName ?? (isIP(this.address.host) ? undefined : this.address.host);
      this.tls = { secureContext: createSecureContext({ ca, cert, key }), servername };
    } catch (error) {
      throw new InputError(`${path}.tls: ${(error as Error).message}`, `${path}.tls`);
    }
  }

  /** With TLS, `connected` waits until the server's certificate is verified. */
  connect(connected: () => void): Socket {
    return this.tls ? connectTls({ ...this.address, ...this.tls }, connected) : connect(this.address, connected);
  }
}
