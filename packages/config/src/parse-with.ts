import { InputError, show } from "@quoteguard/core/model/input-error";
import { nearestName } from "@quoteguard/core/model/nearest-name";
import type { z } from "zod";

export type KeyPath = readonly PropertyKey[];

/** What only the file that the settings came from can tell. */
export interface SettingsSource {
  /** Such as `config.yaml:12`. */
  placeOf(path: KeyPath): string;
  /** A value as it was written: `0123` for the number 123. */
  textAt(path: KeyPath): string | undefined;
}

const MAX_PROBLEMS_SHOWN = 50;

/** Whether the value of this key must never be shown. */
export function isSecret(key: PropertyKey | undefined): boolean {
  return /(password|secret|token)$/i.test(String(key));
}

/** Bad settings, with a line of the message for each problem. */
export class SettingsError extends InputError {
  constructor(
    message: string,
    /** Where each problem lies. */
    readonly paths: readonly KeyPath[],
  ) {
    super(message, formatPath(paths[0]));
  }
}

/**
 * Checks `raw`, or throws an `InputError` with one line for each problem: the key's path, the value and what is allowed.
 * A schema's own messages follow the value, so they read best as "expected ...".
 * Where the schema wants text and finds a number or a flag, such as badge 1234 or root TRUE, it is given the text.
 */
export function parseWith<Schema extends z.ZodType>(
  schema: Schema,
  raw: unknown,
  source?: SettingsSource,
): z.output<Schema> {
  let input = raw;
  const copies = new Set<unknown>();
  let result = schema.safeParse(input, { error: explain });
  for (const issue of result.error?.issues ?? []) {
    const value = valueAt(input, issue.path);
    const wantsText = issue.code === "invalid_type" && issue.expected === "string";
    if (wantsText && (typeof value === "number" || typeof value === "boolean")) {
      input = withValue(input, issue.path, source?.textAt(issue.path) ?? String(value), copies);
    }
  }
  if (input !== raw) result = schema.safeParse(input, { error: explain });
  if (result.success) return result.data;

  const problems = result.error.issues.flatMap((issue) => problemsOf(issue, input));
  const lines = problems.map(({ path, text }) => (source ? `${source.placeOf(path)}: ${text}` : text));
  const hidden = lines.splice(MAX_PROBLEMS_SHOWN).length;
  if (hidden > 0) lines.push(`and ${hidden} more`);
  throw new SettingsError(
    lines.join("\n"),
    problems.map(({ path }) => path),
  );
}

/** Such as `groups.ACME.badges[1]`. */
export function formatPath(path: KeyPath): string {
  const steps = path.map((key) => {
    if (typeof key === "number") return `[${key}]`;
    return /^[\w-]{1,64}$/.test(String(key)) ? `.${String(key)}` : `[${show(String(key))}]`;
  });
  return steps.join("").replace(/^\./, "");
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  object: "keys with values",
  record: "names with values",
  array: "a list",
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
};

/** Words for the issues that a schema has no message of its own for. For unknown keys: the known ones. */
function explain(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "unrecognized_keys":
      return Object.keys((issue.inst as z.ZodObject).shape).join(", ");
    case "invalid_type":
      return `expected ${TYPE_NAMES[issue.expected] ?? issue.expected}`;
    case "invalid_value":
      return `expected one of ${issue.values.map(String).join(", ")}`;
    case "too_small":
      return `expected ${issue.inclusive ? "at least" : "more than"} ${amount(issue.minimum, issue.origin)}`;
    case "too_big":
      return `expected ${issue.inclusive ? "at most" : "less than"} ${amount(issue.maximum, issue.origin)}`;
    default:
      return undefined;
  }
}

function amount(bound: number | bigint, origin: string): string {
  const unit = origin === "string" ? " character" : origin === "array" ? " item" : "";
  return `${bound.toLocaleString("en-US")}${unit}${unit !== "" && bound !== 1 ? "s" : ""}`;
}

function problemsOf(issue: z.core.$ZodIssue, input: unknown): { path: KeyPath; text: string }[] {
  if (issue.code === "unrecognized_keys") {
    return issue.keys.map((key) => {
      const path = [...issue.path, key];
      const near = nearestName(key, issue.message.split(", "));
      const hint = near === undefined ? "" : ` (did you mean ${near}?)`;
      return { path, text: `${formatPath(path)}: unknown key${hint}; the keys here are ${issue.message}` };
    });
  }
  const { path } = issue;
  const subject = path.length === 0 ? "the configuration" : formatPath(path);
  if (issue.code === "invalid_key") return [{ path, text: `${subject}: ${issue.issues[0].message}` }];
  return [{ path, text: `${subject}${found(valueAt(input, path), issue)}: ${issue.message}` }];
}

function found(value: unknown, issue: z.core.$ZodIssue): string {
  if (value === undefined) return " is missing";
  if (value === null) return " is empty";
  if (typeof value === "object") return issue.code === "invalid_type" ? ` is ${show(value)}` : "";
  if (isSecret(issue.path.at(-1))) return "";
  const wantsNumber = issue.code === "invalid_type" && issue.expected === "number";
  return ` ${show(value)}${wantsNumber && /^\d/.test(String(value)) ? " is text (drop any quotes, commas or unit)" : ""}`;
}

function valueAt(root: unknown, path: KeyPath): unknown {
  return path.reduce((value, key) => (typeof value === "object" && value ? Reflect.get(value, key) : undefined), root);
}

/** `root` with one value replaced. Each object on the way is copied, unless it is one of the `copies` already. */
function withValue(root: unknown, [key, ...rest]: KeyPath, value: unknown, copies: Set<unknown>): unknown {
  if (key === undefined) return value;
  const copy = copies.has(root) ? root : Array.isArray(root) ? [...root] : { ...(root as object) };
  copies.add(copy);
  Reflect.set(copy as object, key, withValue(valueAt(root, [key]), rest, value, copies));
  return copy;
}
