import { readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";

export interface AddressOwner {
  readonly config: { dataDir: string };
  beforeClose(closer: () => unknown): void;
}

/** Where the system chooses the port, the configuration cannot tell it to the operator's commands. This file does. */
const FILE = "http.address";

export async function publishAddress(daemon: AddressOwner, address: string): Promise<void> {
  const path = join(daemon.config.dataDir, FILE);
  // A disk that fails is the journal's to report, and must not keep the daemon from starting or stopping.
  daemon.beforeClose(() => rm(path).catch(() => {}));
  await writeFile(path, `${address}\n`).catch(() => {});
}

export function publishedAddress(dataDir: string): Promise<string | undefined> {
  return readFile(join(dataDir, FILE), "utf8").catch(() => undefined);
}
