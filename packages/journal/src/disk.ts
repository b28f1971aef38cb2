/** One flat folder of files: all that the journal needs of a file system, so that tests can put it in memory. */
export interface Disk {
  /** How a message names the file. */
  path(name: string): string;
  /** Empty if the folder does not exist. */
  list(): string[];
  /** `undefined` if there is no such file. */
  size(name: string): number | undefined;
  /** `undefined` if there is no such file. An open file stays readable after it is removed. */
  openToRead(name: string): ReadableFile | undefined;
  /** Creates the file if need be, and cuts it to `length` bytes. */
  openToAppend(name: string, length: number): AppendableFile;
  /** Makes a file that someone else wrote survive a power loss. */
  sync(name: string): void;
  /** Atomic, and on return it survives a power loss. */
  rename(from: string, to: string): void;
  remove(name: string): void;
}

export interface ReadableFile {
  /** Returns how many bytes it read, which is less than `length` only at the end of the file. */
  read(into: Uint8Array, at: number, length: number, position: number): number;
  size(): number;
  close(): void;
}

export interface AppendableFile {
  /** Returns how many bytes it wrote, which may be less than `length`. Throws if it can write none. */
  write(bytes: Uint8Array, at: number, length: number): number;
  /** The next write goes on from there. */
  truncate(length: number): void;
  /** Makes the names in the folder, and what was written, survive a power loss. */
  sync(): void;
  /** As `sync`, on another thread. */
  syncAsync(): Promise<void>;
  /** Takes now any page fault that the next write would begin with. It changes no byte. */
  touchEnd?(): void;
  close(): void;
}

export function writeAll(file: AppendableFile, bytes: Uint8Array, length: number = bytes.length): void {
  for (let at = 0; at < length; ) at += file.write(bytes, at, length - at);
}
