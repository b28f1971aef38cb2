import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { findJournal, type StoredJournal } from "@quoteguard/analysis/history/stored-journal";
import { loadConfig } from "@quoteguard/config/config";
import { DEFAULT_DATA_DIR } from "@quoteguard/config/daemon-config";
import { InputError } from "@quoteguard/core/model/input-error";

/** The journal at `path`, or else in the `dataDir` of a daemon's configuration. */
export async function locateJournal(path: string | undefined, configPath: string | undefined): Promise<StoredJournal> {
  const place = path ?? (await dataDirIn(configPath));
  const journal = findJournal(place);
  if (journal === undefined) throw new InputError(`${place}: not a journal; expected a dataDir or a .journal file`);
  return journal;
}

export async function dataDirIn(configPath: string | undefined): Promise<string> {
  if (configPath === undefined) throw new InputError("name a dataDir or a file, or give the daemon's --config");
  const { dataDir = DEFAULT_DATA_DIR } = await loadConfig(configPath);
  const path = resolve(dirname(configPath), dataDir);
  if (existsSync(path)) return path;
  throw new InputError(`${configPath}: its dataDir, ${path}, does not exist; name the journal or the file to read`);
}
