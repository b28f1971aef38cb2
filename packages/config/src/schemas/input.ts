import { FIELD_NAMES, keyOf } from "@quoteguard/feed-adapter/files/columns";
import type { InputSettings } from "@quoteguard/feed-adapter/files/settings";
import { z } from "zod";
import { byName, nameSchema } from "./parts.ts";

const title = z.string({ error: "expected the title of a column" }).trim().min(1, "expected the title of a column");
const cell = z.union([z.string(), z.number(), z.boolean()]).transform(String);

export const inputSchema: z.ZodType<InputSettings> = z
  .strictObject({
    columns: z
      .strictObject(Object.fromEntries(FIELD_NAMES.map((field) => [field, title.optional()])))
      .refine((columns) => {
        const keys = Object.values(columns).map((name) => keyOf(name ?? ""));
        return new Set(keys).size === keys.length;
      }, "expected each column for one field only") as z.ZodType<Record<string, string>>,
    badge: nameSchema,
    only: byName(z.array(cell).min(1, "expected at least one value to keep")),
    sideFromSign: z.boolean(),
  })
  .partial();
