import fs from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { InputError } from "@quoteguard/core/model/input-error";
import type { AppendableFile, Disk, ReadableFile } from "./disk.ts";

const fdatasync = promisify(fs.fdatasync);
/** Windows cannot sync a folder, or a file that is open only for reading. */
const IS_POSIX = process.platform !== "win32";

/** Where a daemon keeps its journal and snapshots. */
export function journalFolder(dataDir: string): Folder {
  return new Folder(join(dataDir, "journal"));
}

/** A folder of the real file system. */
export class Folder implements Disk {
  readonly root: string;
  private hasNewNames = false;

  constructor(root: string) {
    this.root = root;
  }

  path(name: string): string {
    return join(this.root, name);
  }

  list(): string[] {
    return unlessMissing(this.root, () => fs.readdirSync(this.root)) ?? [];
  }

  size(name: string): number | undefined {
    return unlessMissing(this.path(name), () => fs.statSync(this.path(name)).size);
  }

  openToRead(name: string): ReadableFile | undefined {
    const path = this.path(name);
    const fd = unlessMissing(path, () => fs.openSync(path, "r"));
    if (fd === undefined) return undefined;
    return {
      read(into: Uint8Array, at: number, length: number, position: number): number {
        let done = 0;
        for (let count = -1; count !== 0 && done < length; done += count) {
          count = unlessMissing(path, () => fs.readSync(fd, into, at + done, length - done, position + done)) ?? 0;
        }
        return done;
      },
      size: (): number => fs.fstatSync(fd).size,
      close: (): void => fs.closeSync(fd),
    };
  }

  openToAppend(name: string, length: number): AppendableFile {
    if (fs.mkdirSync(this.root, { recursive: true }) !== undefined) syncPath(join(this.root, ".."));
    const path = this.path(name);
    if ((this.size(name) ?? 0) > length) fs.truncateSync(path, length);
    const fd = fs.openSync(path, "a");
    return {
      write: (bytes: Uint8Array, at: number, count: number): number => fs.writeSync(fd, bytes, at, count),
      truncate: (to: number): void => fs.truncateSync(path, to),
      ...this.adopt(fd),
    };
  }

  /** Syncs and closes a file that has just got its name in this folder. */
  adopt(fd: number): Pick<AppendableFile, "sync" | "syncAsync" | "close"> {
    this.hasNewNames = true;
    return {
      sync: (): void => {
        if (this.takeNewNames()) syncPath(this.root);
        fs.fdatasyncSync(fd);
      },
      syncAsync: (): Promise<void> =>
        this.takeNewNames() ? syncPathAsync(this.root).then(() => fdatasync(fd)) : fdatasync(fd),
      close: (): void => fs.closeSync(fd),
    };
  }

  sync(name: string): void {
    syncPath(this.path(name));
  }

  rename(from: string, to: string): void {
    fs.renameSync(this.path(from), this.path(to));
    syncPath(this.root);
  }

  remove(name: string): void {
    fs.rmSync(this.path(name), { force: true });
  }

  private takeNewNames(): boolean {
    const had = this.hasNewNames;
    this.hasNewNames = false;
    return had && IS_POSIX;
  }
}

async function syncPathAsync(path: string): Promise<void> {
  const file = await open(path, "r");
  await file.sync().finally(() => file.close());
}

function syncPath(path: string): void {
  if (!IS_POSIX) return;
  const fd = fs.openSync(path, "r");
  try {
    fs.fsyncSync(fd);
  } finally {
    fs.closeSync(fd);
  }
}

function unlessMissing<Result>(path: string, read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return undefined;
    throw new InputError(`${path} cannot be read: ${message}`);
  }
}
