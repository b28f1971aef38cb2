import { ftruncateSync, writeSync } from "node:fs";
import type { Mapping } from "@quoteguard/system/memory";
import type { AppendableFile } from "./disk.ts";

/** A page that has been written back faults at the next store, so this much is touched again after each sync. */
const TOUCH_AHEAD_BYTES = 32_768;
/** The kernel also writes back unasked, in a quiet spell. */
const TOUCH_INTERVAL_MS = 1000;

/**
 * Appends by storing into a mapping of the file's start. What does not fit there is written, so the file ends exactly
 * at its seal, and a disk without room for that fails a write rather than a store.
 */
export class MappedFile implements AppendableFile {
  private words: Int32Array;
  /** The caller's buffer, which is nearly always the same one, and its words. */
  private source: Uint8Array | undefined = undefined;
  private sourceWords: Int32Array = new Int32Array(0);
  private readonly toucher: NodeJS.Timeout = setInterval(() => this.touchAhead(), TOUCH_INTERVAL_MS).unref();

  /** `file` syncs and closes the descriptor. */
  constructor(
    private readonly fd: number,
    private readonly file: Pick<AppendableFile, "sync" | "syncAsync" | "close">,
    private readonly mapping: Mapping,
    private length: number,
  ) {
    this.words = new Int32Array(mapping.buffer);
    this.touchAhead();
  }

  write(bytes: Uint8Array, at: number, count: number): number {
    const { length } = this;
    // A header that was half stored would pass for damage, so it is written.
    const isStorable = length > 0 && length + count <= this.words.length * 4 && ((length | at | count) & 3) === 0;
    const written = isStorable ? this.store(bytes, at, count) : writeSync(this.fd, bytes, at, count, length);
    this.length += written;
    return written;
  }

  /** The room is given up with the rest, so all that follows is written. */
  truncate(length: number): void {
    this.unmap();
    ftruncateSync(this.fd, length);
    this.length = length;
  }

  sync(): void {
    this.file.sync();
  }

  syncAsync(): Promise<void> {
    return this.file.syncAsync().then(() => this.touchAhead());
  }

  touchEnd(): void {
    const firstUnused = (this.length + 3) >> 2;
    if (firstUnused < this.words.length) this.words[firstUnused] = 0;
  }

  close(): void {
    this.unmap();
    this.file.close();
  }

  /** In order and a word at a time, so that whenever the process dies, there are only zeros after the last one stored. */
  private store(bytes: Uint8Array, at: number, count: number): number {
    if (bytes !== this.source) {
      this.source = bytes;
      this.sourceWords = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
    }
    const { words, sourceWords } = this;
    const from = at >> 2;
    const to = this.length >> 2;
    for (let word = 0; word < count >> 2; word++) words[to + word] = sourceWords[from + word];
    return count;
  }

  private touchAhead(): void {
    this.mapping.touch(this.length, this.length + TOUCH_AHEAD_BYTES, "writing");
  }

  private unmap(): void {
    clearInterval(this.toucher);
    this.words = new Int32Array(0);
    void this.mapping.unmapAsync();
  }
}
