import type { Settings } from "@quoteguard/core/model/settings";
import type { InputSettings } from "@quoteguard/feed-adapter/files/settings";
import type { UpstreamSettings } from "@quoteguard/feed-adapter/upstream/settings";
import type { FixSettings } from "@quoteguard/protocols/fix/settings";
import type { VenueSection } from "@quoteguard/venue/settings";
import { z } from "zod";
import { readConfigFile } from "./config-file.ts";
import { parseWith } from "./parse-with.ts";
import { type ClusterSettings, clusterSchema } from "./schemas/cluster.ts";
import { checkSettings } from "./schemas/cross-checks.ts";
import { fixSettingsSchema } from "./schemas/fix.ts";
import { inputSchema } from "./schemas/input.ts";
import { type JournalSettings, journalSchema } from "./schemas/journal.ts";
import { type PurgeSettings, purgeShape } from "./schemas/purge-ports.ts";
import { settingsShape } from "./schemas/rules.ts";
import { type ServeSettings, serveShape } from "./schemas/serve.ts";
import { upstreamSchema } from "./schemas/upstream.ts";
import { venueSchema } from "./schemas/venue.ts";

/** The whole configuration file. Each section has a key here and a line in the schema below. */
export interface Config extends Settings, ServeSettings, PurgeSettings {
  cluster?: ClusterSettings;
  fix?: FixSettings;
  input?: InputSettings;
  journal?: JournalSettings;
  upstream?: UpstreamSettings;
  venue?: VenueSection;
}

export const configSchema: z.ZodType<Config> = z
  .strictObject({
    ...settingsShape,
    ...serveShape,
    ...purgeShape,
    cluster: clusterSchema.optional(),
    fix: fixSettingsSchema.optional(),
    input: inputSchema.optional(),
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
