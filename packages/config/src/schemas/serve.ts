import type { PasswordSettings } from "@quoteguard/feed-adapter/net/password";
import { ROLES, type Role } from "@quoteguard/feed-adapter/ports/roles";
import { MAX_TIMEOUT_MS, MIN_TIMEOUT_MS, type PortLimits } from "@quoteguard/feed-adapter/ports/session";
import { IDLE_STRATEGIES } from "@quoteguard/sharedarraybuffer-ring";
import { MAX_CPUS } from "@quoteguard/system/affinity";
import { z } from "zod";
import { type Cpus, LAYOUTS, MAX_RING_CAPACITY, MAX_SHARDS, type ThreadOptions } from "../thread-options.ts";
import { addressSchema, passwordShape } from "./net.ts";
import { byName, nameSchema, wholeNumber } from "./parts.ts";

export type PortName = "lines" | "sqf" | "http";

export interface LoginSettings extends PasswordSettings {
  role: Role;
  /** A market maker's own badges. For a required feed, those that depend on it: by default all. */
  badges?: string[];
  clearingFirm?: string;
  /** A feed whose loss purges the badges that depend on it. */
  required?: boolean;
  /** The silence after which its connections are closed, and a required feed is lost. */
  timeoutMs?: number;
  /** With false, it may set no limit that is looser than the file's. */
  mayLoosen?: boolean;
  /** Whether it is meant for the SQF port, which decides if names that do not fit there stop the start. */
  sqf?: boolean;
}

export interface TlsSettings {
  certFile: string;
  keyFile: string;
  /** By default every port. */
  ports?: PortName[];
}

export interface Limits extends PortLimits {
  /** How far a subscriber may fall behind before it is cut off. */
  backlogBytes: number;
  /** How many notifications are kept for `from`. */
  history: number;
}

/** The keys that only `serve` reads. */
export interface ServeSettings {
  /** `HOST:PORT`, or for `shm` a folder, or false to leave a port closed. */
  listen?: Partial<Record<PortName | "shm", string | false>>;
  dataDir?: string;
  logins?: Record<string, LoginSettings>;
  tls?: TlsSettings;
  threads?: ThreadOptions & { cpus?: Cpus };
  limits?: Partial<Limits>;
  /** `hosts` are the names, beyond this machine's own, under which the HTTP port is reached without TLS. */
  admin?: { hosts?: string[] };
  /** How long a thread may stand still before the daemon gives up. */
  watchdogMs?: number;
  /** Whether a made-up session runs before the real one, so that the first purge is not slow. By default it does. */
  warmUp?: boolean;
}

const timeoutMs = wholeNumber(MIN_TIMEOUT_MS, MAX_TIMEOUT_MS);
const path = z.string().min(1, "expected a path");
const listenAt = z.union([z.literal(false), addressSchema], {
  error: "expected HOST:PORT, such as 127.0.0.1:7400, or false to leave the port closed",
});

const folder = z.union([z.literal(false), path], {
  error: "expected a folder, such as ./data/shm, or false to leave the port closed",
});

const loginSchema = z
  .strictObject({
    ...passwordShape,
    role: z.enum(ROLES),
    badges: z.array(nameSchema).min(1, "expected at least one badge").optional(),
    clearingFirm: nameSchema.optional(),
    required: z.boolean().optional(),
    mayLoosen: z.boolean().optional(),
    sqf: z.boolean().optional(),
    timeoutMs: timeoutMs.optional(),
  })
  .superRefine(({ password, passwordEnv, role, badges, clearingFirm, required }, context) => {
    const refuse = (path: string[], message: string): void => context.addIssue({ code: "custom", path, message });
    if ((password === undefined) === (passwordEnv === undefined)) refuse([], "expected either password or passwordEnv");
    if (role === "market-maker" && badges === undefined) refuse(["badges"], "expected the market maker's badges");
    if (role !== "market-maker" && !required && badges !== undefined) {
      refuse(["badges"], "expected only for a market maker or a required feed; it would not restrict this login");
    }
    if (role === "clearing" && clearingFirm === undefined) refuse(["clearingFirm"], "expected the firm's name");
    if (role !== "clearing" && clearingFirm !== undefined) refuse(["clearingFirm"], "expected only with role clearing");
    if (role !== "feed" && required) refuse(["required"], "expected only with role feed");
  });

const room = wholeNumber(1, 2 ** 24);
export const capacitySchema = z.strictObject({ books: room, series: room, executions: room }).partial();
const cpu = wholeNumber(0, MAX_CPUS - 1);
const threadsSchema = z.strictObject({
  shards: wholeNumber(1, MAX_SHARDS),
  layout: z.enum(LAYOUTS),
  idle: z.enum(IDLE_STRATEGIES),
  ringCapacity: wholeNumber(1, MAX_RING_CAPACITY).refine(
    (size) => (size & (size - 1)) === 0,
    "expected a power of two",
  ),
  capacity: capacitySchema,
  cpus: z.strictObject({ feed: cpu, shards: z.array(cpu).max(MAX_SHARDS), notifier: cpu }).partial(),
});

const limitsSchema = z.strictObject({
  lineBytes: wholeNumber(256, 2 ** 20),
  connections: wholeNumber(1, 16_384),
  connectionsPerLogin: wholeNumber(1, 16_384),
  messagesPerSecond: wholeNumber(100, 1_000_000_000),
  loginTimeoutMs: timeoutMs,
  idleTimeoutMs: timeoutMs,
  backlogBytes: wholeNumber(2 ** 16, 2 ** 29),
  history: wholeNumber(1, 4_000_000),
});

const ports = z.array(z.enum(["lines", "sqf", "http"])).min(1, "expected at least one port");

const hostName = z.string().regex(/^[\w.-]+$/, "expected a host name, without a port");

export const serveShape = {
  listen: z.strictObject({ lines: listenAt, sqf: listenAt, http: listenAt, shm: folder }).partial().optional(),
  dataDir: path.optional(),
  logins: byName(loginSchema).optional(),
  tls: z.strictObject({ certFile: path, keyFile: path, ports: ports.optional() }).optional(),
  threads: threadsSchema.partial().optional(),
  limits: limitsSchema.partial().optional(),
  admin: z.strictObject({ hosts: z.array(hostName).optional() }).optional(),
  watchdogMs: wholeNumber(300, 600_000).optional(),
  warmUp: z.boolean().optional(),
};
