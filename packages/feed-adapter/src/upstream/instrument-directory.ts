import { InputError } from "@quoteguard/core/model/input-error";
import { defaultClassOf, formatSeries } from "@quoteguard/core/model/series";
import { copyBytes } from "@quoteguard/core/records/text";
import { MAX_INSTRUMENTS, readSeries } from "@quoteguard/protocols/sqf/instruments";
import { AD } from "@quoteguard/protocols/sqf/messages";

/** The part of an AD that names its series: root, expiration, strike and type. */
const TERMS_OFFSET = AD.securitySymbol.offset;
const TERMS_BYTES = AD.underlying.offset - TERMS_OFFSET;

/** A host's instruments by id. Fills wait behind the directory and touch little of it, so it is kept as it came. */
export class InstrumentDirectory {
  private readonly placeById = new Map<number, number>();
  private terms: Buffer = Buffer.alloc(1024 * TERMS_BYTES);
  private readonly previous: Buffer = Buffer.alloc(AD.length);
  private readonly underlyingOfRoot = new Map<string, string>();

  /** @param bindRoot is told of each root whose name does not tell its underlying, by which the exchange purges */
  constructor(private readonly bindRoot: (root: string, underlying: string) => void) {}

  /** Takes an AD. One past the limit stays unknown. */
  list(buffer: Buffer, at: number): void {
    const id = AD.instrumentId.read(buffer, at);
    const place = this.placeById.get(id) ?? this.placeById.size * TERMS_BYTES;
    if (place === MAX_INSTRUMENTS * TERMS_BYTES) return;
    if (place === this.terms.length) this.terms = Buffer.concat([this.terms], 2 * place);
    this.placeById.set(id, place);
    copyBytes(buffer, at + TERMS_OFFSET, this.terms, place, TERMS_BYTES);
    // The series of one root come together.
    const { previous } = this;
    if (AD.securitySymbol.equals(buffer, at, previous, 0) && AD.underlying.equals(buffer, at, previous, 0)) return;
    copyBytes(buffer, at, previous, 0, AD.length);
    this.bind(AD.securitySymbol.decode(buffer, at).trim().toUpperCase(), AD.underlying.decode(buffer, at));
  }

  /**
   * The instrument's OSI symbol.
   * @throws InputError if it is not listed, or not as a series
   */
  seriesOf(id: number): string {
    const place = this.placeById.get(id);
    if (place === undefined) throw new InputError("it is not in the directory");
    return formatSeries(readSeries(this.terms, place - TERMS_OFFSET));
  }

  clear(): void {
    this.placeById.clear();
  }

  private bind(root: string, underlying: string): void {
    if (!/^[!-~]+$/.test(root) || underlying === "") return;
    if (underlying === (this.underlyingOfRoot.get(root) ?? defaultClassOf(root))) return;
    this.underlyingOfRoot.set(root, underlying);
    this.bindRoot(root, underlying);
  }
}
