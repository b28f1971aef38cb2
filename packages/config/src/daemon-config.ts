import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { createSecureContext } from "node:tls";
import { InputError } from "@quoteguard/core/model/input-error";
import { errorAt } from "@quoteguard/feed-adapter/files/file-error";
import { type Address, formatAddress, isLoopback, parseAddress } from "@quoteguard/feed-adapter/net/address";
import { resolvePassword } from "@quoteguard/feed-adapter/net/password";
import { type Account, digestOf } from "@quoteguard/feed-adapter/ports/logins";
import { socketPathIn } from "@quoteguard/feed-adapter/ports/shm/socket-file";
import { Endpoint } from "@quoteguard/feed-adapter/upstream/endpoint";
import { readSecrets } from "./cluster-secrets.ts";
import { type Config, loadConfig } from "./config.ts";
import { formatPath } from "./parse-with.ts";
import { Problems } from "./problems.ts";
import type { Limits, LoginSettings, PortName, TlsSettings } from "./schemas/serve.ts";
import { checkSqfLogins } from "./sqf-logins.ts";
import { checkSystemNeeds, threadWarnings } from "./system-needs.ts";

export const DEFAULT_LISTEN: Record<PortName, string> = {
  lines: "127.0.0.1:7400",
  sqf: "127.0.0.1:7401",
  http: "127.0.0.1:7402",
};
const PORT_NAMES = Object.keys(DEFAULT_LISTEN) as PortName[];
export const DEFAULT_DATA_DIR = "data";

const DEFAULT_LIMITS: Omit<Limits, "connectionsPerLogin"> = {
  lineBytes: 65_536,
  connections: 512,
  messagesPerSecond: 50_000,
  loginTimeoutMs: 5000,
  idleTimeoutMs: 15_000,
  backlogBytes: 4 * 2 ** 20,
  history: 100_000,
};
const LEAST_CONNECTIONS_PER_LOGIN = 16;
export const DEFAULT_WATCHDOG_MS = 500;
const DEFAULT_FEED_TIMEOUT_MS = 5000;
export const NO_LOGINS = "logins is missing: no port acts without a login. `quoteguard init` writes an example";

/** A certificate and its key, in PEM. */
export interface TlsIdentity {
  cert: string;
  key: string;
}

export interface Port extends Address {
  tls?: TlsIdentity;
}

/** A configuration with its defaults filled in and its paths and passwords looked up. It can be posted to a thread. */
export interface DaemonConfig {
  /** As it was written. */
  file: Config;
  /** The file that a reload reads again, if the configuration came from one. */
  path?: string;
  /** The folder from which the file's relative paths start. */
  baseDir: string;
  dataDir: string;
  /** Those that are open. */
  ports: Partial<Record<PortName, Port>>;
  /** The folder of the shared-memory port, if that is open. */
  shmFolder?: string;
  accounts: Account[];
  /** About names that the SQF port cannot carry. */
  sqfWarnings: string[];
  limits: Limits;
}

/** Throws `InputError` for anything that would keep the daemon from starting and can be known beforehand. */
export async function loadDaemonConfig(path: string): Promise<DaemonConfig> {
  const file = await loadConfig(path);
  try {
    return { ...toDaemonConfig(file, dirname(resolve(path))), path };
  } catch (error) {
    if (!(error instanceof InputError)) throw errorAt(path, error);
    throw new InputError(
      error.message.replace(/^/gm, () => `${path}: `),
      error.field,
    );
  }
}

/** `file` has been checked. Throws an `InputError` with a line for each thing that it needs and cannot have. */
export function toDaemonConfig(file: Config, baseDir: string): DaemonConfig {
  const { logins = {}, upstream = {}, cluster, tls: tlsSettings } = file;
  const problems = new Problems();
  const accounts = Object.entries(logins).flatMap(
    ([user, settings]) => problems.in(() => toAccount(user, settings)) ?? [],
  );
  if (Object.keys(logins).length === 0) problems.add(new InputError(NO_LOGINS, "logins"));
  problems.in(() => checkSystemNeeds(file));
  for (const name of Object.keys(upstream)) problems.in(() => checkUpstream(file, name, baseDir));
  for (const [name, port] of Object.entries(file.purgePorts ?? {}))
    problems.in(() => new Endpoint(`purgePorts.${name}`, port, baseDir));
  if (cluster !== undefined) problems.in(() => readSecrets(cluster, baseDir));
  const identity = tlsSettings && problems.in(() => readIdentity(tlsSettings, baseDir));
  const sqfWarnings = Object.entries(logins).flatMap(
    ([user, login]) => problems.in(() => checkSqfLogins({ listen: file.listen, logins: { [user]: login } })) ?? [],
  );
  const shmFolder = file.listen?.shm ? resolve(baseDir, file.listen.shm) : undefined;
  if (shmFolder !== undefined) problems.in(() => socketPathIn(shmFolder));
  problems.throwAny();
  const ports: DaemonConfig["ports"] = {};
  for (const name of PORT_NAMES) {
    const text = file.listen?.[name] ?? DEFAULT_LISTEN[name];
    const tls = (file.tls?.ports ?? PORT_NAMES).includes(name) ? identity : undefined;
    if (text !== false) ports[name] = { ...(parseAddress(text) as Address), tls };
  }
  const dataDir = resolve(baseDir, file.dataDir ?? DEFAULT_DATA_DIR);
  return {
    file,
    baseDir,
    dataDir,
    ports,
    shmFolder,
    accounts,
    sqfWarnings,
    limits: limitsOf(file.limits),
  };
}

/** What is allowed, but probably not meant. */
export function warningsOf({ file, ports, sqfWarnings }: DaemonConfig): string[] {
  return Object.entries(ports)
    .filter(([, port]) => port.tls === undefined && !isLoopback(port.host))
    .map(
      ([name, port]) =>
        `listen.${name} ${formatAddress(port)} is open beyond this machine without tls: passwords travel in clear`,
    )
    .concat(sqfWarnings, threadWarnings(file));
}

function checkUpstream({ upstream = {}, logins = {} }: Config, name: string, baseDir: string): void {
  new Endpoint(`upstream.${name}`, upstream[name], baseDir);
  if (logins[name]?.required) {
    throw new InputError(`upstream.${name}: a required login has this name, and their states would be confused`);
  }
}

function toAccount(user: string, settings: LoginSettings): Account {
  const { role, badges = [], clearingFirm, required = false, mayLoosen } = settings;
  const timeoutMs = settings.timeoutMs ?? (required ? DEFAULT_FEED_TIMEOUT_MS : undefined);
  const password = resolvePassword(settings, formatPath(["logins", user])) as string;
  return { login: { user, role, badges, clearingFirm, required, timeoutMs, mayLoosen }, digest: digestOf(password) };
}

function readIdentity({ certFile, keyFile }: TlsSettings, baseDir: string): TlsIdentity {
  try {
    const [cert, key] = [certFile, keyFile].map((file) => readFileSync(resolve(baseDir, file), "utf8"));
    createSecureContext({ cert, key });
    return { cert, key };
  } catch (error) {
    throw new InputError(`tls: expected a certificate and its key in PEM files: ${(error as Error).message}`, "tls");
  }
}

function limitsOf(given: Partial<Limits> = {}): Limits {
  const limits = { ...DEFAULT_LIMITS, ...given };
  return { connectionsPerLogin: Math.max(LEAST_CONNECTIONS_PER_LOGIN, limits.connections >> 2), ...limits };
}
