import { InputError } from "@quoteguard/core/model/input-error";
import type { RecordBatch } from "@quoteguard/core/records/records";
import { checksum } from "./checksum.ts";
import type { Disk, ReadableFile } from "./disk.ts";
import { FORMAT, Frame, fileName, frameSeed, Header, MAPPED, Magic } from "./format.ts";
import { unpack } from "./packing.ts";

const READ_BYTES = 2 ** 16;
const SECTOR_BYTES = 512;
const WORD_BYTES = 4;
const ZEROS = Buffer.alloc(READ_BYTES);

export enum Found {
  Records = 0,
  Seal = 1,
  /** The file ends here, or in what a write that did not finish would leave. More may come. */
  End = 2,
}

function damaged(path: string, offset: number, cause: string): InputError {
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
  private isMapped = false;
  /** Whether it has once found nothing but zeros up to the file's end. */
  private hasScanned = false;
  /** Where the check ends that has failed once, and is being made again. */
  private suspectEnd = 0;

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

  /** Once `next` has found the end: the bytes of an unfinished frame. The room left in a mapped segment is none. */
  get tornBytes(): number {
    if (!this.isMapped) return this.unread;
    const at = this.hold(Frame.Payload * 4);
    if (at < 0) return this.hasMoreThanZeros(this.offset, Infinity) ? this.unread : 0;
    const length = this.words[at + Frame.Length] >>> 0;
    const isBegun = length !== 0 || this.words[at + Frame.LengthChecksum] !== 0;
    return isBegun ? Math.min((length + Frame.Overhead) * 4, this.unread) : 0;
  }

  private get unread(): number {
    return this.file.size() - this.offset;
  }

  /** Appends the next frame's records to `out`, or without it only checks the frame. Throws an `InputError` for damage. */
  next(out: RecordBatch | undefined): Found {
    if (this.offset === 0) return this.readHeader(out);
    const seed = frameSeed(this.number, this.offset);
    let at = this.hold(Frame.Payload * 4);
    if (at < 0) return Found.End;
    if (this.words[at + Frame.LengthChecksum] !== checksum(this.words, at, at + Frame.LengthChecksum, seed)) {
      return this.endOrDamage(out, Frame.Payload * 4, "the length of a frame does not match its checksum");
    }
    const length = this.words[at + Frame.Length] >>> 0;
    const bytes = (length + Frame.Overhead) * 4;
    at = this.hold(bytes);
    if (at < 0) return Found.End;
    // The length was that of an unfinished frame, which the writer has since replaced.
    if (this.words[at + Frame.Length] >>> 0 !== length) return this.next(out);
    const end = at + Frame.Payload + length;
    if (this.words[end] !== checksum(this.words, at, end, seed)) {
      return this.endOrDamage(out, bytes, `a frame of ${bytes} bytes does not match its checksum`);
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

  /** Goes on to the first frame. */
  private readHeader(out: RecordBatch | undefined): Found {
    if (this.hold(Header.Bytes) < 0) return Found.End;
    const { words } = this;
    if (words[Header.Magic] !== this.magic || words[Header.Checksum] !== checksum(words, 0, Header.Checksum, 0)) {
      const kind = this.magic === Magic.Segment ? "journal segment" : "snapshot";
      return this.endOrDamage(out, Header.Bytes, `it does not start with the header of a ${kind}`);
    }
    const format = words[Header.Format];
    if (format < 1 || format > FORMAT) {
      throw new InputError(
        `${this.path} has format ${format}, and this release reads formats 1 to ${FORMAT}: use a later release`,
      );
    }
    const number = words[Header.Number] & ~MAPPED;
    if (number !== this.number) throw this.damage(`it was written as number ${number}`);
    this.isMapped = (words[Header.Number] & MAPPED) !== 0;
    this.offset = Header.Bytes;
    return this.next(out);
  }

  /**
   * After a power loss a file can have its length but not its last sectors, which then read as zeros. A mapped segment is
   * stored a word at a time, so there the zeros may begin as late as the checksum. Nothing else that fails a checksum is
   * taken for an unfinished write.
   */
  private endOrDamage(out: RecordBatch | undefined, checkedBytes: number, cause: string): Found {
    const end = this.offset + checkedBytes;
    const unit = this.isMapped ? WORD_BYTES : SECTOR_BYTES;
    const zerosFrom = Math.max(this.offset, end - 1 - ((end - 1) % unit));
    // A follower comes here at every look, and must not read the whole of a mapped segment's room each time.
    if (!this.hasMoreThanZeros(zerosFrom, this.isMapped && this.hasScanned ? end : Infinity)) {
      this.hasScanned = this.isMapped;
      return Found.End;
    }
    if (this.suspectEnd === end) throw this.damage(cause);
    // A running daemon may have stored the rest since it was read. If so, it is whole by now.
    this.suspectEnd = end;
    return this.next(out);
  }

  /** It overwrites what is held. */
  private hasMoreThanZeros(from: number, to: number): boolean {
    const block = new Uint8Array(this.words.buffer);
    this.heldTo = 0;
    for (let position = from, count = -1; count !== 0 && position < to; position += count) {
      count = this.file.read(block, 0, Math.min(READ_BYTES, to - position), position);
      if (ZEROS.compare(block, 0, count, 0, count) !== 0) return true;
    }
    return false;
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
