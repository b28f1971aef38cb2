import type { ByteNames, SeriesWords } from "@quoteguard/core/intake/byte-names";
import { Byte } from "@quoteguard/core/intake/plain-bytes";
import { InputError } from "@quoteguard/core/model/input-error";
import { defaultClassOf, formatSeries } from "@quoteguard/core/model/series";
import { isRealDate } from "@quoteguard/core/model/time/calendar";
import { Id } from "@quoteguard/core/records/layout";
import { seriesHigh, seriesLow } from "@quoteguard/core/records/series-key";
import { copyBytes } from "@quoteguard/core/records/text";
import { KeyedRows } from "@quoteguard/core/tables/keyed-rows";
import { OptionType } from "@quoteguard/protocols/sqf/codes";
import { MAX_INSTRUMENTS, readSeries, STRIKE_RATIO } from "@quoteguard/protocols/sqf/instruments";
import { AD } from "@quoteguard/protocols/sqf/messages";

/** The part of an AD that names its series: root, expiration, strike and type. */
const TERMS_OFFSET = AD.securitySymbol.offset;
const TERMS_BYTES = AD.underlying.offset - TERMS_OFFSET;
const MAX_STRIKE = 99_999_999;

enum Row {
  Terms = 4,
  Words = 8,
}

/** A host's instruments by id. Fills wait behind the directory and touch little of it, so it is kept as it came. */
export class InstrumentDirectory {
  private readonly rows: KeyedRows = new KeyedRows(Row.Words, 1024);
  /** An AD that holds the terms which are on their way into a row, or out of one. */
  private readonly listing: Buffer = Buffer.alloc(AD.length);
  private readonly terms: Int32Array = new Int32Array(Row.Words - Row.Terms);
  private readonly termBytes: Uint8Array = new Uint8Array(this.terms.buffer);
  private readonly previous: Buffer = Buffer.alloc(AD.length);
  private readonly underlyingOfRoot = new Map<string, string>();

  /** @param bindRoot is told of each root whose name does not tell its underlying, by which the exchange purges */
  constructor(private readonly bindRoot: (root: string, underlying: string) => void) {}

  /** Takes an AD. One past the limit stays unknown. */
  list(buffer: Buffer, at: number): void {
    const { rows, terms, previous } = this;
    const id = AD.instrumentId.read(buffer, at) | 0;
    const row = rows.find(id, 0, 0) || (rows.size < MAX_INSTRUMENTS ? rows.add(id, 0, 0) : 0);
    if (row === 0) return;
    copyBytes(buffer, at + TERMS_OFFSET, this.termBytes, 0, TERMS_BYTES);
    for (let word = 0; word < terms.length; word++) rows.words[row + Row.Terms + word] = terms[word];
    // The series of one root come together.
    if (AD.securitySymbol.equals(buffer, at, previous, 0) && AD.underlying.equals(buffer, at, previous, 0)) return;
    copyBytes(buffer, at, previous, 0, AD.length);
    this.bind(AD.securitySymbol.decode(buffer, at).trim().toUpperCase(), AD.underlying.decode(buffer, at));
  }

  /** Reads an instrument's series with no garbage. Returns false if it is for `seriesOf`: odd, or of a new root. */
  readPlain(id: number, names: ByteNames, into: SeriesWords): boolean {
    if (!this.load(id)) return false;
    const { listing } = this;
    let rootEnd = TERMS_OFFSET + AD.securitySymbol.width;
    while (rootEnd > TERMS_OFFSET && listing[rootEnd - 1] === Byte.Space) rootEnd--;
    const root = names.root(listing, TERMS_OFFSET, rootEnd);
    const date = AD.expiration.read(listing, 0);
    const strike = AD.strike.read(listing, 0);
    const type = AD.optionType.read(listing, 0);
    if (root === Id.None || (type !== OptionType.put && type !== OptionType.call)) return false;
    if (strike < 0 || strike % STRIKE_RATIO !== 0 || strike > MAX_STRIKE * STRIKE_RATIO) return false;
    if (date >> 9 > 99 || !isRealDate(2000 + (date >> 9), (date >> 5) & 15, date & 31)) return false;
    into.seriesHigh = seriesHigh(root, date);
    into.seriesLow = seriesLow((strike / STRIKE_RATIO) | 0, type === OptionType.put);
    return true;
  }

  /**
   * The instrument's OSI symbol.
   * @throws InputError if it is not listed, or not as a series
   */
  seriesOf(id: number): string {
    if (!this.load(id)) throw new InputError("it is not in the directory");
    return formatSeries(readSeries(this.listing, 0));
  }

  clear(): void {
    this.rows.clear();
  }

  private load(id: number): boolean {
    const { rows, terms } = this;
    const row = rows.find(id | 0, 0, 0);
    for (let word = 0; word < terms.length; word++) terms[word] = rows.words[row + Row.Terms + word];
    copyBytes(this.termBytes, 0, this.listing, TERMS_OFFSET, TERMS_BYTES);
    return row !== 0;
  }

  private bind(root: string, underlying: string): void {
    if (!/^[!-~]+$/.test(root) || underlying === "") return;
    if (underlying === (this.underlyingOfRoot.get(root) ?? defaultClassOf(root))) return;
    this.underlyingOfRoot.set(root, underlying);
    this.bindRoot(root, underlying);
  }
}
