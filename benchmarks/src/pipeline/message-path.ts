import { once } from "node:events";
import { MessageChannel, type MessagePort, type Worker } from "node:worker_threads";
import { Size } from "@quoteguard/core/records/layout";
import { startThread } from "@quoteguard/daemon/pipeline/threads";
import { createLatencyCounts } from "@quoteguard/purge-notifier/latency";
import type { Workload } from "../support/workload.ts";
import type { Path } from "./path.ts";

export interface MessageStageData {
  stage: "shard" | "notifier";
  /** Between the shard and the notifier. */
  port: MessagePort;
  purgeLatency: SharedArrayBuffer;
  /** One word: how many messages the notifier has had. */
  decided: Int32Array;
}

/** As many as two rings hold. Without a bound, the queues would only grow. */
const MAX_IN_FLIGHT = 8192;

/** The peer: the same sequencer, shard, merge and encoder on the same threads, joined by one `postMessage` a record. */
export class MessagePath implements Path {
  readonly workload: Workload;
  readonly purgeLatency: SharedArrayBuffer = createLatencyCounts();
  private readonly decided: Int32Array = new Int32Array(new SharedArrayBuffer(4));
  private readonly threads: Worker[];
  /** A plain array is the quickest of the forms to clone: quicker than a typed array or an object. */
  private readonly message: number[] = Array.from({ length: Size.Words }, () => 0);
  private sent = 0;

  static async start(workload: Workload): Promise<MessagePath> {
    const path = new MessagePath(workload);
    await Promise.all(path.threads.map((thread) => once(thread, "message")));
    return path;
  }

  private constructor(workload: Workload) {
    const { port1, port2 } = new MessageChannel();
    const { purgeLatency, decided } = this;
    const start = (stage: MessageStageData["stage"], port: MessagePort): Worker =>
      startThread("message-stage", { stage, port, purgeLatency, decided } satisfies MessageStageData, [port]);
    this.workload = workload;
    this.threads = [start("shard", port1), start("notifier", port2)];
  }

  send(): void {
    const { batch } = this.workload.sequencer;
    for (let at = 0; at < batch.end; at += Size.Words, this.sent++) {
      for (let word = 0; word < Size.Words; word++) this.message[word] = batch.records.words[at + word];
      this.threads[0].postMessage(this.message);
    }
    batch.clear();
    this.waitUntilInFlight(MAX_IN_FLIGHT);
  }

  settle(): void {
    this.waitUntilInFlight(0);
  }

  close(): Promise<unknown> {
    return Promise.all(this.threads.map((thread) => thread.terminate()));
  }

  private waitUntilInFlight(most: number): void {
    for (
      let decided = Atomics.load(this.decided, 0);
      this.sent - decided > most;
      decided = Atomics.load(this.decided, 0)
    ) {
      Atomics.wait(this.decided, 0, decided, 0.2);
    }
  }
}
