import { MAX_NAME_LENGTH } from "@quoteguard/core/model/limits";
import { z } from "zod";

export function wholeNumber(min: number, max: number): z.ZodNumber {
  const error = `expected a whole number from ${min.toLocaleString("en-US")} to ${max.toLocaleString("en-US")}`;
  return z.number({ error }).refine((value) => Number.isInteger(value) && value >= min && value <= max, { error });
}

const EXPECTED_NAME = `expected a name of 1 to ${MAX_NAME_LENGTH} characters, other than *, with no control characters`;

/** A badge, group, class, root or firm. */
export const nameSchema = z
  .string({ error: EXPECTED_NAME })
  .trim()
  .refine((name) => name !== "" && name.length <= MAX_NAME_LENGTH && name !== "*" && !/\p{Cc}/u.test(name), {
    error: EXPECTED_NAME,
  });

/** Values by name. Names are compared without regard to letter case, so each may stand only once in any spelling. */
export function byName<Value extends z.ZodType>(value: Value): z.ZodType<Record<string, z.output<Value>>> {
  return z.preprocess(checkKeys, z.record(nameSchema, value));
}

function checkKeys(record: unknown, context: z.RefinementCtx): unknown {
  if (typeof record !== "object" || record === null || Array.isArray(record)) return record;
  const seen = new Map<string, string>();
  for (const key of Object.keys(record)) {
    const name = key.trim().toUpperCase();
    const first = seen.get(name);
    const refuse = (message: string): void => context.addIssue({ code: "custom", path: [key], message });
    // zod leaves this key out without a word, and its thresholds would go with it.
    if (key.trim() === "__proto__") refuse("this name is reserved");
    else if (first === undefined) seen.set(name, key);
    else refuse(`the same name as ${JSON.stringify(first)}: letter case does not tell names apart`);
  }
  return record;
}
