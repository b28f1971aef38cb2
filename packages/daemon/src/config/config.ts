import { checkSettings, parseWith, settingsShape } from "@quoteguard/core/settings/schema";
import type { Settings } from "@quoteguard/core/settings/settings";
import { type UpstreamSettings, upstreamSchema } from "@quoteguard/feed-adapter/upstream/settings";
import { type FixSettings, fixSettingsSchema } from "@quoteguard/protocols/fix/settings";
import { venueSchema } from "@quoteguard/venue/schema";
import type { VenueSection } from "@quoteguard/venue/settings";
import { z } from "zod";
import { type ClusterSettings, clusterSchema } from "../cluster/settings.ts";
import { type JournalSettings, journalSchema } from "../serve/journal/settings.ts";
import { readConfigFile } from "./config-file.ts";
import { type ServeSettings, serveShape } from "./serve-settings.ts";

/** The whole configuration file. Each section has a key here and a line in the schema below. */
export interface Config extends Settings, ServeSettings {
  cluster?: ClusterSettings;
  fix?: FixSettings;
  journal?: JournalSettings;
  upstream?: UpstreamSettings;
  venue?: VenueSection;
}

const configSchema: z.ZodType<Config> = z
  .strictObject({
    ...settingsShape,
    ...serveShape,
    cluster: clusterSchema.optional(),
    fix: fixSettingsSchema.optional(),
    journal: journalSchema.optional(),
    upstream: upstreamSchema.optional(),
    venue: venueSchema.optional(),
  })
  .superRefine(checkSettings);

/** Checks a configuration that is already an object. Throws an `InputError` with one line for each problem. */
export function parseConfig(raw: unknown): Config {
  return parseWith(configSchema, raw);
}

/** Reads and checks a YAML or JSON file. Throws an `InputError` with the line, key and cause of each problem. */
export async function loadConfig(path: string): Promise<Config> {
  const file = await readConfigFile(path);
  return parseWith(configSchema, file.value, file);
}
