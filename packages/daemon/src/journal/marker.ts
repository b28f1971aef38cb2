import fs from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";

const write = promisify(fs.write);

/** A file of one byte has a whole block, so writing this much over it needs no free space. */
export const MAX_MARKER_BYTES = 4096;

/**
 * One line that tells the next start what the journal could not. Its file is made and opened beforehand, so that it can
 * still be written when there is no room or no descriptor left.
 */
export class Marker {
  private readonly fd: number;

  constructor(dataDir: string, name: "fault" | "gap") {
    this.fd = fs.openSync(join(dataDir, name), fs.constants.O_RDWR | fs.constants.O_CREAT);
    if (fs.fstatSync(this.fd).size === 0) this.clear();
  }

  /** Empty while it is clear. */
  read(): string {
    const bytes = Buffer.alloc(MAX_MARKER_BYTES);
    return bytes.toString("utf8", 0, fs.readSync(this.fd, bytes, 0, bytes.length, 0)).split("\n")[0];
  }

  set(line: string): void {
    fs.writeSync(this.fd, `${line}\n`, 0);
  }

  /** For a thread that a dead disk must not hold up. */
  async setAsync(line: string): Promise<void> {
    await write(this.fd, `${line}\n`, 0);
  }

  clear(): void {
    this.set("");
    fs.ftruncateSync(this.fd, 1);
  }

  close(): void {
    fs.closeSync(this.fd);
  }
}
