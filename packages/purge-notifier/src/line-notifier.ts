import type { Directory } from "@quoteguard/core/records/directory";
import { copyBytes } from "@quoteguard/core/records/text";
import type { Notice, NoticeSink } from "@quoteguard/core/rules/merge/notice";
import { Doorbell, type Ring, RingWriter, type Stage } from "@quoteguard/sharedarraybuffer-ring";
import { ByteWriter } from "./byte-writer.ts";
import { JsonEncoder } from "./json-encoder.ts";
import { LatencyRecorder } from "./latency.ts";

export interface LineOutput {
  /** A ring of bytes, for JSON Lines. */
  lines: Ring;
  /** One word: how many `Relay` records have come, with every line before them in the ring. */
  relays: SharedArrayBuffer;
  latency: SharedArrayBuffer;
  withSeq?: boolean;
}

const CONGESTED_BYTES = 32_768;

/** Sends notifications as JSON Lines to another thread of this process: the notifier of `replay` and the library. */
export class LineNotifier implements NoticeSink, Stage {
  private readonly encoder: JsonEncoder;
  private readonly pending: ByteWriter = new ByteWriter();
  private readonly lines: RingWriter;
  private readonly lineBytes: Uint8Array;
  private readonly readerBell: Doorbell;
  private readonly latency: LatencyRecorder;
  private readonly publishedRelays: Int32Array;
  private newRelays = 0;

  constructor(output: LineOutput, directory: Directory) {
    this.encoder = new JsonEncoder(directory, { withSeq: output.withSeq });
    this.lines = new RingWriter(output.lines);
    this.lineBytes = new Uint8Array(output.lines.slots);
    this.readerBell = new Doorbell(output.lines.readerBell);
    this.latency = new LatencyRecorder(output.latency);
    this.publishedRelays = new Int32Array(output.relays);
  }

  get isCongested(): boolean {
    return this.pending.length > CONGESTED_BYTES || this.newRelays > 0;
  }

  notify(notice: Notice): void {
    this.encoder.encode(notice, this.pending);
  }

  relay(): void {
    this.newRelays++;
  }

  executionsDecided(stamp: number, count: number): void {
    this.latency.record(stamp, count);
  }

  step(): number {
    const sent = this.pending.length > 0 ? this.send() : 0;
    if (this.pending.length > 0 || this.newRelays === 0) return sent;
    Atomics.add(this.publishedRelays, 0, this.newRelays);
    this.newRelays = 0;
    this.readerBell.ring();
    return sent + 1;
  }

  private send(): number {
    const { pending, lines, lineBytes } = this;
    let sent = 0;
    while (sent < pending.length && lines.room() > 0) {
      const count = Math.min(pending.length - sent, lines.room(), lineBytes.length - lines.index);
      copyBytes(pending.bytes, sent, lineBytes, lines.index, count);
      lines.advance(count);
      sent += count;
    }
    lines.publish();
    if (sent > 0) pending.drop(sent);
    return sent;
  }
}
