import type { Directory } from "@quoteguard/core/records/directory";
import { rootOf, seriesHigh } from "@quoteguard/core/records/series-key";
import { MEMORY_BYTES, Offset, type PortState } from "@quoteguard/protocols/shm/layout";
import { Mapping } from "@quoteguard/system/memory";
import type { BlocksInForce } from "../blocks-in-force.ts";
import { MayQuoteTable } from "./may-quote-table.ts";
import { OutboundRing } from "./outbound-ring.ts";

/** The parts of one client's memory that the notifier writes. */
export class ClientMemory {
  readonly ring: OutboundRing;
  readonly mayQuote: MayQuoteTable;
  private readonly mapping: Mapping;
  private readonly words: Int32Array;
  private readonly heartbeat: BigInt64Array;
  private readonly classOfRoot: Uint16Array;

  constructor(
    descriptor: number,
    private readonly directory: Directory,
    blocks: BlocksInForce,
  ) {
    this.mapping = new Mapping(descriptor, MEMORY_BYTES, Offset.MayQuote);
    const { buffer } = this.mapping;
    this.words = new Int32Array(buffer);
    this.heartbeat = new BigInt64Array(buffer, Offset.Heartbeat, 1);
    this.classOfRoot = new Uint16Array(buffer, Offset.ClassOfRoot);
    this.ring = new OutboundRing(this.words);
    this.mayQuote = new MayQuoteTable(this.mapping, blocks);
    for (let root = 0; root < directory.classOfRoot.length; root++) this.bindRoot(root);
  }

  /** A client knows a root by its first id, so that its series outlast a move to another class. */
  bindRoot(root: number): void {
    const { directory } = this;
    this.classOfRoot[rootOf(directory.lastingHigh(seriesHigh(root, 0)))] = directory.classOfRoot[root];
  }

  beat(): void {
    this.heartbeat[0] = process.hrtime.bigint();
  }

  setState(state: PortState): void {
    Atomics.store(this.words, Offset.State / 4, state);
  }

  /** Any use after this kills the process. */
  unmap(): void {
    this.mapping.unmap();
  }
}
