import type { AppendableFile, Disk, ReadableFile } from "../src/disk.ts";

class MemoryFile {
  bytes = Buffer.alloc(0);
  synced = 0;
}

/** A disk in memory that can fill up, fail to sync and lose power. */
export class MemoryDisk implements Disk {
  readonly files = new Map<string, MemoryFile>();
  /** The bytes that may still be written. A write that passes it is cut there, and the next one throws. */
  room = Infinity;
  syncFails = false;
  writes = 0;
  openFiles = 0;

  clone(): MemoryDisk {
    const copy = new MemoryDisk();
    for (const [name, file] of this.files) {
      copy.files.set(name, Object.assign(new MemoryFile(), { bytes: Buffer.from(file.bytes), synced: file.synced }));
    }
    return copy;
  }

  /** The disk as a power loss leaves it: only what was synced. */
  afterPowerLoss(): MemoryDisk {
    const copy = this.clone();
    for (const file of copy.files.values()) file.bytes = file.bytes.subarray(0, file.synced);
    return copy;
  }

  file(name: string): MemoryFile {
    const file = this.files.get(name);
    if (file === undefined) throw new Error(`ENOENT: ${name}`);
    return file;
  }

  get totalBytes(): number {
    return [...this.files.values()].reduce((sum, file) => sum + file.bytes.length, 0);
  }

  path(name: string): string {
    return name;
  }

  list(): string[] {
    return [...this.files.keys()].sort();
  }

  size(name: string): number | undefined {
    return this.files.get(name)?.bytes.length;
  }

  openToRead(name: string): ReadableFile | undefined {
    const file = this.files.get(name);
    if (file === undefined) return undefined;
    this.openFiles++;
    return {
      read(into, at, length, position) {
        const part = file.bytes.subarray(position, position + length);
        into.set(part, at);
        return part.length;
      },
      size: () => file.bytes.length,
      close: () => void this.openFiles--,
    };
  }

  openToAppend(name: string, length: number): AppendableFile {
    const file = this.files.get(name) ?? new MemoryFile();
    this.files.set(name, file);
    file.bytes = file.bytes.subarray(0, length);
    file.synced = Math.min(file.synced, length);
    this.openFiles++;
    const sync = () => {
      if (this.syncFails) throw new Error("EIO: i/o error, fdatasync");
      file.synced = file.bytes.length;
    };
    return {
      write: (bytes, at, wanted) => {
        const count = Math.min(wanted, this.room);
        if (count === 0) throw new Error("ENOSPC: no space left on device, write");
        this.room -= count;
        this.writes++;
        file.bytes = Buffer.concat([file.bytes, bytes.subarray(at, at + count)]);
        return count;
      },
      truncate: (to) => {
        file.bytes = file.bytes.subarray(0, to);
        file.synced = Math.min(file.synced, to);
      },
      sync,
      syncAsync: async () => sync(),
      close: () => void this.openFiles--,
    };
  }

  sync(name: string): void {
    this.file(name).synced = this.file(name).bytes.length;
  }

  rename(from: string, to: string): void {
    this.files.set(to, this.file(from));
    this.files.delete(from);
  }

  remove(name: string): void {
    this.files.delete(name);
  }
}
