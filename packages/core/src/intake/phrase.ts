const MAX_PHRASE_BYTES = 24;

/**
 * A short text that is expected again and again, and is compared with input up to eight bytes at a time. Eight bytes are
 * read as a double. Those of a text are never zero, so equal doubles are equal bytes.
 */
export class Phrase {
  /** 0 until it holds a text. It is then found nowhere. */
  length = 0;
  /** The pieces overlap where the length needs that. A short text is kept in the first two, and a long one in the rest. */
  private shortHead = 0;
  private shortTail = 0;
  private head = 0.5;
  private middle = 0.5;
  private tail = 0.5;

  static of(text: string): Phrase {
    const bytes = new TextEncoder().encode(text);
    const phrase = new Phrase();
    phrase.set(viewOf(bytes), 0, bytes.length);
    return phrase;
  }

  /** A text of under two bytes or over `MAX_PHRASE_BYTES` leaves it empty. */
  set(view: DataView, start: number, end: number): void {
    const length = end - start;
    this.length = length < 2 || length > MAX_PHRASE_BYTES ? 0 : length;
    if (this.length >= 8) {
      this.head = view.getFloat64(start, true);
      this.middle = length > 16 ? view.getFloat64(start + 8, true) : 0;
      this.tail = view.getFloat64(end - 8, true);
    } else if (this.length > 0) {
      this.shortHead = length < 4 ? view.getInt16(start, true) : view.getInt32(start, true);
      this.shortTail = length < 4 ? view.getInt16(end - 2, true) : view.getInt32(end - 4, true);
    }
  }

  /** Whether the bytes from `start` up to `limit` begin with it. */
  isAt(view: DataView, start: number, limit: number): boolean {
    const { length } = this;
    const end = (start + length) | 0;
    if (length === 0 || end > limit) return false;
    if (length >= 8) {
      if (view.getFloat64(start, true) !== this.head || view.getFloat64(end - 8, true) !== this.tail) return false;
      return length <= 16 || view.getFloat64(start + 8, true) === this.middle;
    }
    return length < 4
      ? view.getInt16(start, true) === this.shortHead && view.getInt16(end - 2, true) === this.shortTail
      : view.getInt32(start, true) === this.shortHead && view.getInt32(end - 4, true) === this.shortTail;
  }

  /** Whether the bytes from `start` to `end` are just this. */
  fills(view: DataView, start: number, end: number): boolean {
    return end - start === this.length && this.isAt(view, start, end);
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
