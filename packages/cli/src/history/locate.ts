import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { findJournal, type StoredJournal } from "@quoteguard/analysis/history/stored-journal";
import { loadConfig } from "@quoteguard/config/config";
import { DEFAULT_DATA_DIR } from "@quoteguard/config/daemon-config";
import { InputError } from "@quoteguard/core/model/input-error";
import { configAtHand } from "../config-path.ts";

/** The journal at `path`, or else in the `dataDir` of a daemon's configuration. */
export async function locateJournal(path: string | undefined, configPath: string | undefined): Promise<StoredJournal> {
  const place = path ?? (await dataDirIn(configPath));
  const journal = findJournal(place);
  if (journal === undefined) throw new InputError(`${place}: not a journal; expected a dataDir or a .journal file`);
  return journal;
}

/** A file of events has no settings of its own, as a journal has, so it takes those that are at hand. */
export function withConfigFor<Options extends { config?: string }>(path: string, options: Options): Options {
  return findJournal(path) === undefined ? { ...options, config: configAtHand(options.config) } : options;
}

export async function dataDirIn(given: string | undefined): Promise<string> {
  const configPath = configAtHand(given);
  if (configPath === undefined) throw new InputError("name a dataDir or a file, or give the daemon's --config");
  const { dataDir = DEFAULT_DATA_DIR } = await loadConfig(configPath);
  const path = resolve(dirname(configPath), dataDir);
  if (existsSync(path)) return path;
  throw new InputError(`${configPath}: its dataDir, ${path}, does not exist; name the journal or the file to read`);
}
