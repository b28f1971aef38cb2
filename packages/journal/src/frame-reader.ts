import { InputError } from "@quoteguard/core/model/input-error";
import type { RecordBatch } from "@quoteguard/core/records/records";
import { checksum } from "./checksum.ts";
import type { Disk, ReadableFile } from "./disk.ts";
import { FORMAT, Frame, fileName, frameSeed, Header, Magic } from "./format.ts";
import { unpack } from "./packing.ts";

const READ_BYTES = 2 ** 16;
const SECTOR_BYTES = 512;

export enum Found {
  Records = 0,
  Seal = 1,
  /** The file ends here, or in what a write that did not finish would leave. More may come. */
  End = 2,
}

export function damaged(path: string, offset: number, cause: string): InputError {
  return new InputError(`${path} is damaged at offset ${offset}: ${cause}`);
}

/** Reads and checks the frames of one segment or snapshot, which may still be growing. */
export class FrameReader {
  readonly path: string;
  readonly number: number;
  /** Just past the last whole frame, or 0 until the header has been read. */
  offset = 0;
  private readonly magic: Magic;
  private readonly file: ReadableFile;
  private words: Int32Array = new Int32Array(READ_BYTES / 4);
  /** The part of the file that `words` holds. */
  private heldFrom = 0;
  private heldTo = 0;

  /** `undefined` if there is no such file. */
  static open(disk: Disk, magic: Magic, number: number): FrameReader | undefined {
    const name = fileName(magic, number);
    const file = disk.openToRead(name);
    return file && new FrameReader(file, disk.path(name), magic, number);
  }

  private constructor(file: ReadableFile, path: string, magic: Magic, number: number) {
    this.file = file;
    this.path = path;
    this.magic = magic;
    this.number = number;
  }

  /** The bytes past `offset`. */
  get unread(): number {
    return this.file.size() - this.offset;
  }

  /** Appends the next frame's records to `out`, or without it only checks the frame. Throws an `InputError` for damage. */
  next(out: RecordBatch | undefined): Found {
    if (this.offset === 0 && !this.readHeader()) return Found.End;
    const seed = frameSeed(this.number, this.offset);
    let at = this.hold(Frame.Payload * 4);
    if (at < 0) return Found.End;
    if (this.words[at + Frame.LengthChecksum] !== checksum(this.words, at, at + Frame.LengthChecksum, seed)) {
      return this.endOrDamage(Frame.Payload * 4, "the length of a frame does not match its checksum");
    }
    const length = this.words[at + Frame.Length] >>> 0;
    const bytes = (length + Frame.Overhead) * 4;
    at = this.hold(bytes);
    if (at < 0) return Found.End;
    // The length was that of an unfinished frame, which the writer has since replaced.
    if (this.words[at + Frame.Length] >>> 0 !== length) return this.next(out);
    const end = at + Frame.Payload + length;
    if (this.words[end] !== checksum(this.words, at, end, seed)) {
      return this.endOrDamage(bytes, `a frame of ${bytes} bytes does not match its checksum`);
    }
    if (out !== undefined && !unpack(this.words, at + Frame.Payload, end, out)) {
      throw this.damage("a frame does not hold whole records");
    }
    this.offset += bytes;
    if (length > 0) return Found.Records;
    if (this.unread > 0) throw this.damage("there is more after the end of the file");
    return Found.Seal;
  }

  damage(cause: string): InputError {
    return damaged(this.path, this.offset, cause);
  }

  close(): void {
    this.file.close();
  }

  private readHeader(): boolean {
    if (this.hold(Header.Bytes) < 0) return false;
    const { words } = this;
    if (words[Header.Magic] !== this.magic || words[Header.Checksum] !== checksum(words, 0, Header.Checksum, 0)) {
      const kind = this.magic === Magic.Segment ? "journal segment" : "snapshot";
      this.endOrDamage(Header.Bytes, `it does not start with the header of a ${kind}`);
      return false;
    }
    if (words[Header.Format] !== FORMAT) {
      throw new InputError(
        `${this.path} has format ${words[Header.Format]}, and this release reads format ${FORMAT}: use a later release`,
      );
    }
    if (words[Header.Number] !== this.number) throw this.damage(`it was written as number ${words[Header.Number]}`);
    this.offset = Header.Bytes;
    return true;
  }

  /**
   * After a power loss a file can have its length but not its last sectors, which then read as zeros. Nothing else that
   * fails a checksum is taken for an unfinished write.
   */
  private endOrDamage(checkedBytes: number, cause: string): Found {
    const lastByte = this.offset + checkedBytes - 1;
    const block = new Uint8Array(READ_BYTES);
    let position = Math.max(this.offset, lastByte - (lastByte % SECTOR_BYTES));
    for (let count = -1; count !== 0; position += count) {
      count = this.file.read(block, 0, block.length, position);
      if (block.subarray(0, count).some((byte) => byte !== 0)) throw this.damage(cause);
    }
    this.heldTo = 0;
    return Found.End;
  }

  /** Brings so many bytes from `offset` into `words`, and returns their index, or -1 if the file has too few. */
  private hold(bytes: number): number {
    if (this.offset + bytes > this.heldTo) {
      if (bytes > this.words.byteLength) {
        if (bytes > this.unread) return -1;
        this.words = new Int32Array(bytes / 4);
      }
      const { buffer, byteLength } = this.words;
      this.heldFrom = this.offset;
      this.heldTo = this.offset + this.file.read(new Uint8Array(buffer), 0, byteLength, this.offset);
      if (this.offset + bytes > this.heldTo) {
        // A restart replaces an unfinished frame, so none of it may be remembered.
        this.heldTo = 0;
        return -1;
      }
    }
    return (this.offset - this.heldFrom) / 4;
  }
}
