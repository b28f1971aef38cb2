import { Offset, Slot } from "@quoteguard/protocols/shm/layout";
import { INBOUND, prepareRing, SlotReader } from "@quoteguard/protocols/shm/rings";
import { Mapping } from "@quoteguard/system/memory";
import type { PolledSource } from "../../polling/poller.ts";
import type { Connection } from "../connection.ts";
import type { InboundMessages } from "./messages.ts";

/** So that one client's burst holds up another's fill by some tens of microseconds at most. */
const MESSAGES_PER_STEP = 64;
const DAMAGED = "its ring in the shared memory is damaged, and what it had sent may be lost";

/** The parts of one client's memory that the feed thread reads. Once the connection is closed it touches none of them. */
export class InboundRing implements PolledSource {
  private readonly mapping: Mapping;
  private readonly words: Int32Array;
  private readonly reader: SlotReader;
  private lastBeat = 0;

  constructor(
    private readonly connection: Connection,
    private readonly messages: InboundMessages,
    descriptor: number,
  ) {
    this.mapping = new Mapping(descriptor, Offset.Outbound);
    this.words = new Int32Array(this.mapping.buffer);
    this.reader = new SlotReader(this.words, INBOUND);
    prepareRing(this.words, INBOUND);
  }

  get isEmpty(): boolean {
    return this.connection.isClosed || this.reader.isEmpty;
  }

  step(): number {
    const { connection } = this;
    if (!connection.isReadable || this.reader.isEmpty) return 0;
    connection.beginRead();
    let count = 0;
    do this.takeOne();
    while (++count < MESSAGES_PER_STEP && connection.isReading && !this.reader.isEmpty);
    connection.endRead();
    this.release();
    return count;
  }

  setSleeping(isSleeping: boolean): void {
    if (!this.connection.isClosed) Atomics.store(this.words, Offset.DaemonSleeps / 4, isSleeping ? 1 : 0);
  }

  /** Takes what a client that has gone has left, which is one ring at most. */
  drain(): void {
    for (let left: number = Slot.Count; left > 0 && !this.isEmpty; left--) this.takeOne();
  }

  /** Call it within a read of the connection, unless `isEmpty`. */
  takeOne(): void {
    if (this.reader.take()) this.messages.take(this.reader.message);
    else this.messages.giveUp(DAMAGED);
  }

  release(): void {
    if (!this.connection.isClosed) this.reader.release();
  }

  /** Whether the client has shown since the last call that it is alive. */
  hasBeaten(): boolean {
    const before = this.lastBeat;
    this.lastBeat = Atomics.load(this.words, Offset.ClientBeat / 4);
    return this.lastBeat !== before;
  }

  unmap(): void {
    this.mapping.unmap();
  }
}
