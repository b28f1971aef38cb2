export const NO_MATCH = -1;

enum Lead {
  /** 0 where none is known. */
  Length = 0,
  Field = 1,
  /** Its last four bytes, which may overlap the words before them. */
  Tail = 2,
  FirstWord = 3,
  Words = 8,
  MaxBytes = 24,
}

/**
 * Remembers what led from each field's value to the next value, such as `,"side":`. A sender writes the same again and again,
 * and comparing it four bytes at a time is much quicker than reading it.
 */
export class Leads {
  /** The field that the latest lead has led to. */
  field = 0;
  private readonly leads: Int32Array;
  private readonly views = new WeakMap<Uint8Array, DataView>();
  private bytes: Uint8Array = new Uint8Array(0);
  private view: DataView = new DataView(this.bytes.buffer);

  constructor(count: number) {
    this.leads = new Int32Array(count * Lead.Words);
  }

  /** The calls that follow are about these bytes. */
  lookAt(bytes: Uint8Array): void {
    if (bytes === this.bytes) return;
    this.bytes = bytes;
    this.view = this.views.get(bytes) ?? new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.views.set(bytes, this.view);
  }

  /** Returns where the lead ends, if the one that followed `before` last time stands at `start` again. */
  match(before: number, start: number, end: number): number {
    const { leads, view } = this;
    const lead = before * Lead.Words;
    const length = leads[lead + Lead.Length];
    const tail = start + length - 4;
    if (length === 0 || tail + 4 > end || view.getInt32(tail, true) !== leads[lead + Lead.Tail]) return NO_MATCH;
    for (let at = start, word = lead + Lead.FirstWord; at < tail; at += 4, word++) {
      if (view.getInt32(at, true) !== leads[word]) return NO_MATCH;
    }
    this.field = leads[lead + Lead.Field];
    return tail + 4;
  }

  /** A lead has four bytes at least: a brace or a comma, two quotes and a colon. */
  learn(before: number, field: number, start: number, end: number): void {
    const { leads, view } = this;
    const lead = before * Lead.Words;
    this.field = field;
    if (end - start > Lead.MaxBytes) return;
    leads[lead + Lead.Length] = end - start;
    leads[lead + Lead.Field] = field;
    leads[lead + Lead.Tail] = view.getInt32(end - 4, true);
    for (let at = start, word = lead + Lead.FirstWord; at < end - 4; at += 4, word++)
      leads[word] = view.getInt32(at, true);
  }
}
