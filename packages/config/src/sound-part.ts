import { type Config, configSchema } from "./config.ts";
import { readConfigFile } from "./config-file.ts";
import { type KeyPath, parseWith, SettingsError } from "./parse-with.ts";

/** The sections whose entries stand or fall one by one. */
const TABLES: readonly PropertyKey[] = [
  "logins",
  "badges",
  "groups",
  "classes",
  "upstream",
  "participants",
  "purgePorts",
];

interface SoundPart {
  /** The file without the sections and entries that have a problem. */
  config: Config;
  problems: string[];
  unsound: KeyPath[];
}

/**
 * Reads what can be used of a configuration, or of some `sections` of it. A check that spans several keys runs only once
 * each of them is valid, so this drops what is wrong and checks again. Throws `InputError` if nothing can be read.
 */
export async function loadSoundPart(path: string, sections?: readonly (keyof Config)[]): Promise<SoundPart> {
  const file = await readConfigFile(path);
  const problems: string[] = [];
  const unsound: KeyPath[] = [];
  let value = file.value;
  if (sections !== undefined && isTable(value)) value = keeping(value, (key) => sections.includes(key as keyof Config));
  for (;;) {
    try {
      return { config: parseWith(configSchema, value, file), problems, unsound };
    } catch (error) {
      if (!(error instanceof SettingsError)) throw error;
      problems.push(error.message);
      unsound.push(...error.paths);
      const rest = isTable(value) ? without(value, error.paths) : undefined;
      if (rest === undefined) return { config: {}, problems, unsound };
      value = rest;
    }
  }
}

type Table = Record<string, unknown>;

/** `undefined` if the paths name nothing that could be dropped. */
function without(value: Table, paths: readonly KeyPath[]): Table | undefined {
  const rest = { ...value };
  let hasDropped = false;
  for (const [key, entry] of paths) {
    const name = String(key);
    const section = rest[name];
    const isEntry = TABLES.includes(key) && entry !== undefined && isTable(section);
    if (isEntry && section === value[name]) rest[name] = { ...section };
    const [holder, dropped] = isEntry ? [rest[name] as Table, String(entry)] : [rest, name];
    hasDropped ||= Object.hasOwn(holder, dropped);
    delete holder[dropped];
  }
  return hasDropped ? rest : undefined;
}

function keeping(value: Table, isKept: (key: string) => boolean): Table {
  return Object.fromEntries(Object.entries(value).filter(([key]) => isKept(key)));
}

function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
