import { InputError } from "@quoteguard/core/model/input-error";
import { readCatalog } from "./catalog.ts";
import type { Disk } from "./disk.ts";
import { fileName, Magic } from "./format.ts";
import { Found, FrameReader } from "./frame-reader.ts";

interface OlderFile {
  magic: Magic;
  number: number;
  name: string;
}

/**
 * Checks the segments and snapshots that a reader skips when it begins at a later snapshot. It works in steps, since
 * they may be large. It changes no file, and passes over those that retention removes meanwhile.
 */
export class OlderFiles {
  /** What they take together. */
  readonly bytes: number;
  private readonly disk: Disk;
  /** Oldest first. */
  private readonly unchecked: OlderFile[];
  private readonly damaged: { name: string; error: InputError }[] = [];
  /** Of the first unchecked file. */
  private reader: FrameReader | undefined = undefined;

  /** `start` is the segment at which the reader begins. */
  constructor(disk: Disk, start: number) {
    const { segments, snapshots, starts } = readCatalog(disk);
    const older = (magic: Magic, numbers: number[]): OlderFile[] =>
      numbers
        .filter((number) => number >= starts[0] && number < start)
        .map((number) => ({ magic, number, name: fileName(magic, number) }));
    this.disk = disk;
    this.unchecked = [...older(Magic.Snapshot, snapshots), ...older(Magic.Segment, segments)];
    this.unchecked.sort((a, b) => a.number - b.number);
    this.bytes = this.unchecked.reduce((sum, { name }) => sum + (disk.size(name) ?? 0), 0);
  }

  get isChecked(): boolean {
    return this.unchecked.length === 0;
  }

  /** The first that was found in a file which is still there. It names the file and the offset. */
  get damage(): InputError | undefined {
    return this.damaged.find(({ name }) => this.disk.list().includes(name))?.error;
  }

  /** Goes on for about so many bytes. */
  check(bytes: number): void {
    for (let left = bytes; left > 0 && !this.isChecked; ) {
      try {
        left -= this.checkFrame();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.damaged.push({ name: this.unchecked[0].name, error });
        this.finishFile();
      }
    }
  }

  /** Returns the bytes that it checked. */
  private checkFrame(): number {
    const { magic, number } = this.unchecked[0];
    this.reader ??= FrameReader.open(this.disk, magic, number);
    const { reader } = this;
    if (reader === undefined) {
      this.finishFile();
      return 0;
    }
    const before = reader.offset;
    const found = reader.next(undefined);
    if (found === Found.End) throw reader.damage("it is cut short");
    if (found === Found.Seal) this.finishFile();
    return reader.offset - before;
  }

  private finishFile(): void {
    this.reader?.close();
    this.reader = undefined;
    this.unchecked.shift();
  }
}
