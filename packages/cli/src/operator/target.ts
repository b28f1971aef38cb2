import { X509Certificate } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { type ConnectionOptions, checkServerIdentity } from "node:tls";
import { publishedAddress } from "@quoteguard/admin/address-file";
import type { Config } from "@quoteguard/config/config";
import { DEFAULT_DATA_DIR, DEFAULT_LISTEN } from "@quoteguard/config/daemon-config";
import { formatPath } from "@quoteguard/config/parse-with";
import { loadSoundPart } from "@quoteguard/config/sound-part";
import { badField, InputError } from "@quoteguard/core/model/input-error";
import { foldName } from "@quoteguard/core/records/directory";
import { errorAt } from "@quoteguard/feed-adapter/files/file-error";
import { type Address, formatAddress, parseAddress } from "@quoteguard/feed-adapter/net/address";
import { resolvePassword } from "@quoteguard/feed-adapter/net/password";
import type { Role } from "@quoteguard/feed-adapter/ports/roles";
import { configPath, DEFAULT_CONFIG } from "../config-path.ts";
import { UnreachableError } from "./unreachable-error.ts";

export interface ConnectionFlags {
  config?: string;
  address?: string;
  user?: string;
  ca?: string;
  json?: boolean;
}

/** Which daemon a command talks to, and as whom. */
export interface Target {
  url: URL;
  user: string;
  password: string;
  tls: ConnectionOptions;
}

/** The logins that a command picks from by itself, in order of preference. */
const OPERATOR_ROLES: readonly Role[] = ["staff", "market-maker", "feed"];
const LOOPBACK_FOR: Readonly<Record<string, string>> = { "0.0.0.0": "127.0.0.1", "::": "::1" };

/** A flag goes before the environment, and that before the configuration. */
export async function findTarget(flags: ConnectionFlags, roles: readonly Role[] = OPERATOR_ROLES): Promise<Target> {
  const { QUOTEGUARD_ADDRESS, QUOTEGUARD_USER, QUOTEGUARD_PASSWORD } = process.env;
  const address = flags.address ?? (QUOTEGUARD_ADDRESS || undefined);
  // A file that merely lies here does not lend its passwords to some other address.
  const path = flags.config ?? (address === undefined && existsSync(DEFAULT_CONFIG) ? DEFAULT_CONFIG : undefined);
  const config = path === undefined ? {} : await readWayIn(configPath(path));
  const baseDir = dirname(path ?? ".");

  const certFile = config.tls?.ports?.includes("http") === false ? undefined : config.tls?.certFile;
  const own = certFile === undefined ? undefined : resolve(baseDir, certFile);
  const url = toUrl(address ?? (await addressIn(config, baseDir)), (own ?? flags.ca) !== undefined);
  const user = flags.user ?? (QUOTEGUARD_USER || chooseUser(config, roles));
  const password = QUOTEGUARD_PASSWORD || passwordIn(config, user);
  return { url, user, password, tls: flags.ca === undefined ? trustingOnly(own) : { ca: readPem(flags.ca) } };
}

/** A mistake in the file, as while it is being edited, must not keep the kill switch out of reach. */
async function readWayIn(path: string): Promise<Config> {
  try {
    const { config, problems, unsound } = await loadSoundPart(path, ["listen", "dataDir", "tls", "logins"]);
    // Without one of these, the default in its place might lead to another daemon.
    const isLost = unsound.some(([key]) => key !== "logins");
    if (isLost || (problems.length > 0 && Object.keys(config.logins ?? {}).length === 0))
      throw new InputError(problems.join("\n"));
    return config;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      `${error.message}\nTo reach the daemon without this file, give --address and --user, and set QUOTEGUARD_PASSWORD`,
    );
  }
}

async function addressIn({ listen, dataDir = DEFAULT_DATA_DIR }: Config, baseDir: string): Promise<string> {
  if (listen?.http === false)
    throw new InputError("listen.http is false, so the daemon has no admin API", "listen.http");
  const written = parseAddress(listen?.http ?? DEFAULT_LISTEN.http) as Address;
  const address =
    written.port === 0 ? parseAddress((await publishedAddress(resolve(baseDir, dataDir))) ?? "") : written;
  if (address === undefined) {
    throw new UnreachableError(
      `no daemon is running on ${resolve(baseDir, dataDir)}. Start it with \`quoteguard serve\``,
    );
  }
  return formatAddress({ host: LOOPBACK_FOR[address.host] ?? address.host, port: address.port });
}

function toUrl(address: string, secure: boolean): URL {
  const text = /^https?:\/\//i.test(address)
    ? address
    : parseAddress(address) && `http${secure ? "s" : ""}://${address.trim()}`;
  if (!text || !URL.canParse(text)) throw badField("address", address, "HOST:PORT, or an http or https URL");
  const url = new URL(text.replace(/\/?$/, "/"));
  if (url.username || url.password)
    throw new InputError("address: leave the login out of it, and set QUOTEGUARD_PASSWORD");
  return url;
}

/** Actions are recorded under the login, so it is never a guess between two. */
function chooseUser({ logins = {} }: Config, roles: readonly Role[]): string {
  const usable = Object.entries(logins).filter(
    ([, { password, passwordEnv = "" }]) => password || process.env[passwordEnv],
  );
  for (const role of roles) {
    const users = usable.filter(([, login]) => login.role === role).map(([user]) => user);
    if (users.length === 1) return users[0];
    if (users.length > 1)
      throw new InputError(`there are several ${role} logins: choose with --user from ${users.join(", ")}`);
  }
  const variables = Object.values(logins).flatMap(
    ({ role, passwordEnv }) => (roles.includes(role) && passwordEnv) || [],
  );
  if (Object.keys(logins).length > 0 && !Object.values(logins).some(({ role }) => roles.includes(role))) {
    throw new InputError(
      `the configuration has no login with the role ${roles.join(" or ")}: add one, or give --user and set QUOTEGUARD_PASSWORD`,
    );
  }
  const other = variables.length > 0 ? `set one of ${variables.join(", ")}` : "give the daemon's --config";
  throw new InputError(
    `no login is at hand with the role ${roles.join(" or ")}: ${other}, or give --user and set QUOTEGUARD_PASSWORD`,
  );
}

function passwordIn({ logins = {} }: Config, user: string): string {
  const [name, settings] = Object.entries(logins).find(([name]) => foldName(name) === foldName(user)) ?? [user, {}];
  const password = resolvePassword(settings, formatPath(["logins", name]));
  if (password !== undefined) return password;
  throw new InputError(`no password for ${user}: set QUOTEGUARD_PASSWORD, or give a --config that has this login`);
}

/** The daemon's own certificate proves it whatever address it is reached at, and whoever issued it. */
function trustingOnly(certFile: string | undefined): ConnectionOptions {
  if (certFile === undefined) return {};
  const ca = readPem(certFile);
  const { fingerprint256 } = new X509Certificate(ca);
  return {
    ca,
    allowPartialTrustChain: true,
    checkServerIdentity: (host, peer) =>
      peer.fingerprint256 === fingerprint256 ? undefined : checkServerIdentity(host, peer),
  };
}

function readPem(path: string): string {
  try {
    const pem = readFileSync(path, "utf8");
    if (!pem.includes("-----BEGIN CERTIFICATE-----")) throw new InputError("expected a certificate in PEM");
    return pem;
  } catch (error) {
    throw errorAt(path, error);
  }
}
