import type { PasswordSettings } from "@quoteguard/feed-adapter/net/password";
import type { UpstreamSettings } from "@quoteguard/feed-adapter/upstream/settings";
import { fitsField, USER_LENGTH } from "@quoteguard/protocols/soupbintcp/login";
import { BADGE_LENGTH } from "@quoteguard/protocols/sqf/messages";
import { z } from "zod";
import { fixSettingsSchema } from "./fix.ts";
import { addressSchema, passwordShape, tlsSchema } from "./net.ts";
import { byName, nameSchema, wholeNumber } from "./parts.ts";

const DEFAULT_TIMEOUT_MS = 5000;
const MAX_TIMEOUT_MS = 3_600_000;
/** An idle SoupBinTCP host speaks only once a second, and cannot be asked to. */
const MIN_SQF_TIMEOUT_MS = 2000;
const MIN_FIX_TIMEOUT_MS = 200;
const MAX_SERVERS = 64;

export function asciiText(maxLength: number): z.ZodString {
  const error = `expected 1 to ${maxLength} ASCII characters`;
  return z.string().refine((text) => text !== "" && fitsField(text, maxLength), error);
}

/** YAML reads 4.2 and 3.00 as numbers, and FIX's own name for 4.2 is FIX.4.2. */
function versionSchema<const Version extends string>(versions: [Version, ...Version[]]): z.ZodType<Version> {
  const spell = (value: unknown): unknown =>
    versions.find((version) => Number(version) === Number(value) || value === `FIX.${version}`) ?? value;
  return z.preprocess(spell, z.enum(versions).default(versions[0]));
}

const connectionShape = {
  address: addressSchema.refine((text) => !/:0+\s*$/.test(text), "expected a port other than 0"),
  tls: tlsSchema.optional(),
  ...passwordShape,
};

/** The keys of any SQF session that the daemon opens. */
export const sqfSessionShape = {
  ...connectionShape,
  user: asciiText(USER_LENGTH),
  version: versionSchema(["4.1", "3.00"]),
  timeoutMs: wholeNumber(MIN_SQF_TIMEOUT_MS, MAX_TIMEOUT_MS).default(DEFAULT_TIMEOUT_MS),
};

const sqfFeedSchema = z.strictObject({
  protocol: z.literal("sqf"),
  ...sqfSessionShape,
  badges: z.array(asciiText(BADGE_LENGTH).pipe(nameSchema)).min(1, "expected at least one badge"),
});

export const fixText = asciiText(64);
/** Those that the session writes itself. */
export const SESSION_TAGS = /^(8|9|10|34|35|43|49|50|52|56|57|98|108|141|553|554)$/;
const logonFieldsSchema = z.record(
  z.string().refine((tag) => /^[1-9]\d{0,8}$/.test(tag) && !SESSION_TAGS.test(tag), {
    error: "expected the number of a tag that the session does not write itself",
  }),
  z.preprocess((value) => (typeof value === "number" ? String(value) : value), fixText),
);

/** The keys of any FIX session that the daemon opens. */
export const fixSessionShape = {
  ...connectionShape,
  user: fixText.optional(),
  senderCompId: fixText,
  targetCompId: fixText,
  senderSubId: fixText.optional(),
  targetSubId: fixText.optional(),
  version: versionSchema(["4.2", "4.4", "FIXT.1.1"]),
  logonFields: logonFieldsSchema.optional(),
  heartbeatSeconds: wholeNumber(1, 3600).default(1),
  resetDaily: z.boolean().default(true),
  timeoutMs: wholeNumber(MIN_FIX_TIMEOUT_MS, MAX_TIMEOUT_MS).default(DEFAULT_TIMEOUT_MS),
};

const fixFeedSchema = z.strictObject({
  protocol: z.literal("fix"),
  ...fixSessionShape,
  badges: z.array(nameSchema).min(1, "expected at least one badge"),
  fix: fixSettingsSchema.optional(),
});

const feedSchema = z.discriminatedUnion("protocol", [sqfFeedSchema, fixFeedSchema], {
  error: (issue) => (issue.code === "invalid_union" ? "expected sqf or fix" : undefined),
});

/** Checks the names and passwords of servers that the daemon connects to. */
export function checkConnections(
  servers: Record<string, PasswordSettings & { protocol: string }>,
  things: string,
  context: z.RefinementCtx,
): void {
  const refuse = (path: PropertyKey[], message: string): void => context.addIssue({ code: "custom", path, message });
  if (Object.keys(servers).length > MAX_SERVERS) refuse([], `expected at most ${MAX_SERVERS} ${things}`);
  for (const [name, { protocol, password, passwordEnv }] of Object.entries(servers)) {
    // The name is also that of a file.
    if (!/^\w[\w.-]*$/.test(name)) refuse([name], "expected a name of letters, digits, _, . and -");
    if (password !== undefined && passwordEnv !== undefined)
      refuse([name], "expected password or passwordEnv, not both");
    if (protocol === "sqf" && (password ?? passwordEnv) === undefined)
      refuse([name], "expected password or passwordEnv");
  }
}

export const upstreamSchema: z.ZodType<UpstreamSettings> = byName(feedSchema).superRefine((feeds, context) => {
  const refuse = (path: PropertyKey[], message: string): void => context.addIssue({ code: "custom", path, message });
  checkConnections(feeds, "feeds", context);
  const sources = new Map<string, string>();
  for (const [name, { badges }] of Object.entries(feeds)) {
    for (const [index, badge] of badges.entries()) {
      const first = sources.get(badge.toUpperCase());
      if (first === undefined) sources.set(badge.toUpperCase(), name);
      else refuse([name, "badges", index], `already fed by ${first}; two sources would count each fill twice`);
    }
  }
});
