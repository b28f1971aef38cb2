import type { Instant } from "@quoteguard/core/model/time/instant";
import { type Directory, Space } from "@quoteguard/core/records/directory";
import { Id, InstrumentWord, SeriesWord, Word } from "@quoteguard/core/records/layout";
import { rootOf, seriesOf } from "@quoteguard/core/records/series-key";
import { KeyedRows } from "@quoteguard/core/tables/keyed-rows";
import { TradingState } from "@quoteguard/protocols/sqf/codes";
import { writeListing } from "@quoteguard/protocols/sqf/instruments";
import { AD, AH } from "@quoteguard/protocols/sqf/messages";
import type { ByteWriter } from "../byte-writer.ts";
import { type Packets, timeFields } from "./packets.ts";
import type { Run } from "./stream.ts";

enum Listing {
  Instrument = 0,
  High = 1,
  Low = 2,
  Terms = 3,
  Seconds = 4,
  Nanos = 5,
  Words = 6,
}

enum Latest {
  Index = 4,
  Words = 8,
}

/** Every entry that the directory has had since the start, in order: a run of AD messages that all logins share. */
export class Listings implements Run {
  length = 0;
  private words: Int32Array = new Int32Array(1024 * Listing.Words);
  /** By instrument id. */
  private readonly latest: KeyedRows = new KeyedRows(Latest.Words, 1024);
  /** By a root's first id: the indexes of its entries. */
  private readonly ofRoot = new Map<number, number[]>();

  constructor(
    private readonly directory: Directory,
    private readonly packets: Packets,
  ) {}

  /** Takes in an `Instrument` record. Returns false for one that only withdraws its id. */
  add(record: Int32Array, at: number, now: Instant): boolean {
    const instrument = record[at + Word.Owner];
    const low = record[at + SeriesWord.Low];
    const row = this.latest.find(instrument, 0, 0) || this.latest.add(instrument, 0, 0);
    this.latest.words[row + Latest.Index] = low === Id.None ? Id.None : this.length;
    if (low === Id.None) return false;
    if (this.length * Listing.Words === this.words.length) {
      const larger = new Int32Array(this.words.length * 2);
      larger.set(this.words);
      this.words = larger;
    }
    const high = this.directory.lastingHigh(record[at + SeriesWord.High]);
    const listing = [instrument, high, low, record[at + InstrumentWord.Terms], now.seconds, now.nanos];
    this.words.set(listing, this.length * Listing.Words);
    const siblings = this.ofRoot.get(rootOf(high)) ?? [];
    this.ofRoot.set(rootOf(high), siblings);
    siblings.push(this.length++);
    return true;
  }

  write(index: number, out: ByteWriter): void {
    const { words, directory } = this;
    const listing = index * Listing.Words;
    const high = words[listing + Listing.High];
    out.reserve(AD.packetBytes);
    const at = AD.begin(out.bytes, out.length);
    out.length += AD.packetBytes;
    writeTime(out.bytes, at, { seconds: words[listing + Listing.Seconds], nanos: words[listing + Listing.Nanos] });
    AD.instrumentId.write(out.bytes, at, words[listing + Listing.Instrument]);
    const series = seriesOf(directory.names(Space.Root)[rootOf(high)], high, words[listing + Listing.Low]);
    writeListing(out.bytes, at, series, this.packets.underlying(this.classOf(high)), words[listing + Listing.Terms]);
  }

  /** An AH for each instrument that is now listed in one of the chosen classes. */
  tradingActions(
    isChosen: (optionsClass: number) => boolean,
    isHalted: boolean,
    time: Instant,
  ): Run & { length: number } {
    const instruments: number[] = [];
    for (const [root, indexes] of this.ofRoot) {
      if (!isChosen(this.classOf(root << 16))) continue;
      for (const index of indexes) {
        const instrument = this.words[index * Listing.Words + Listing.Instrument];
        if (this.latest.words[this.latest.find(instrument, 0, 0) + Latest.Index] === index)
          instruments.push(instrument);
      }
    }
    return {
      length: instruments.length,
      write(index: number, out: ByteWriter): void {
        out.reserve(AH.packetBytes);
        const at = AH.begin(out.bytes, out.length);
        out.length += AH.packetBytes;
        writeTime(out.bytes, at, time);
        AH.instrumentId.write(out.bytes, at, instruments[index]);
        AH.tradingState.write(out.bytes, at, isHalted ? TradingState.halted : TradingState.trading);
      },
    };
  }

  private classOf(high: number): number {
    return this.directory.classOfRoot[rootOf(this.directory.presentHigh(high))];
  }
}

/** AD and AH have their time in the same place. */
function writeTime(bytes: Uint8Array, at: number, time: Instant): void {
  const { seconds, nanoseconds } = timeFields(time);
  AD.seconds.write(bytes, at, seconds);
  AD.nanoseconds.write(bytes, at, nanoseconds);
}
