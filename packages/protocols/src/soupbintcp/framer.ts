import { ProtocolError } from "../protocol-error.ts";
import { HEADER_BYTES, LENGTH_BYTES, MAX_PACKET_LENGTH } from "./packets.ts";

const EMPTY: Buffer = Buffer.alloc(0);

/**
 * Cuts a byte stream into SoupBinTCP packets, however TCP split or joined them, and allocates nothing.
 *
 *     framer.feed(chunk);
 *     while (framer.next()) handle(framer.type, framer.buffer, framer.start, framer.length);
 *
 * A packet is read where it lies in the chunk. Only one that straddles chunks is copied. A reader under back-pressure
 * may stop calling `next` and carry on later, as long as it leaves the chunk alone until `next` has returned false.
 */
export class PacketFramer {
  /** The current packet's type. */
  type = 0;
  /** Holds the current payload, until the next call of `next`. */
  buffer: Buffer = EMPTY;
  /** The payload's offset in `buffer`. */
  start = 0;
  /** The payload's length. */
  length = 0;

  private chunk: Buffer = EMPTY;
  private position = 0;
  private end = 0;
  private readonly partial: Buffer;
  private partialBytes = 0;

  /** @param maxPacketLength the largest length field that is accepted */
  constructor(private readonly maxPacketLength: number = MAX_PACKET_LENGTH) {
    this.partial = Buffer.alloc(LENGTH_BYTES + maxPacketLength);
  }

  /** Takes the first `length` bytes of `chunk`. The previous chunk must be used up. */
  feed(chunk: Buffer, length: number = chunk.length): void {
    if (this.position < this.end) throw new Error("the previous chunk still holds packets");
    this.chunk = chunk;
    this.position = 0;
    this.end = length;
  }

  /**
   * Moves to the next whole packet, or returns false when more bytes are needed.
   * @throws ProtocolError on a length of zero or above the limit, after which the stream cannot be read on
   */
  next(): boolean {
    const available = this.end - this.position;
    if (this.partialBytes === 0 && available >= LENGTH_BYTES) {
      const size = this.sizeAt(this.chunk, this.position);
      if (size <= available) {
        this.show(this.chunk, this.position, size);
        this.position += size;
        return true;
      }
    }
    if (!this.gather(LENGTH_BYTES)) return false;
    const size = this.sizeAt(this.partial, 0);
    if (!this.gather(size)) return false;
    this.partialBytes = 0;
    this.show(this.partial, 0, size);
    return true;
  }

  /** Gives up what is left of the chunk, for its owner to feed again later. Returns how many bytes were taken. */
  release(): number {
    this.end = this.position;
    return this.position;
  }

  /** The start of a packet whose rest has not come. */
  get unfinished(): Buffer {
    return this.partial.subarray(0, this.partialBytes);
  }

  private sizeAt(buffer: Buffer, at: number): number {
    const length = (buffer[at] << 8) | buffer[at + 1];
    if (length === 0 || length > this.maxPacketLength) {
      throw new ProtocolError(`packet length ${length}: expected 1 to ${this.maxPacketLength}`);
    }
    return LENGTH_BYTES + length;
  }

  /** A loop, because `Buffer.copy` of a range allocates a view. */
  private gather(size: number): boolean {
    while (this.partialBytes < size && this.position < this.end) {
      this.partial[this.partialBytes++] = this.chunk[this.position++];
    }
    return this.partialBytes >= size;
  }

  private show(buffer: Buffer, at: number, size: number): void {
    this.buffer = buffer;
    this.type = buffer[at + LENGTH_BYTES];
    this.start = at + HEADER_BYTES;
    this.length = size - HEADER_BYTES;
  }
}
