import { once } from "node:events";
import { startThread } from "@quoteguard/daemon/pipeline/threads";
import { createDoorbell, createRing, type Ring } from "@quoteguard/sharedarraybuffer-ring";
import { RING_RECORDS, ringbufStorage, send, type Transfer } from "../ring/transfer.ts";
import { inTurn } from "../support/alternate.ts";
import { Disruptor } from "../support/disruptor.ts";
import { median, medianRatio, report, sized } from "../support/figures.ts";

const RECORDS = sized(20_000_000, 200_000);
const BATCHES = [64, 256, 1024];

const receiver = startThread("receiver", undefined);
const disruptor = Disruptor.start();

async function recordsPerSecond(ring: Transfer["ring"], batch: number): Promise<number> {
  const transfer = { ring, records: RECORDS, batch };
  const start = performance.now();
  receiver.postMessage(transfer);
  send(transfer);
  await once(receiver, "message");
  return (RECORDS * 1000) / (performance.now() - start);
}

/** Each side is given the batch size that suits it best. */
function atBestBatch(measure: (batch: number) => Promise<number> | undefined): () => Promise<number> {
  return async (): Promise<number> => {
    let best = 0;
    for (const batch of BATCHES) best = Math.max(best, (await measure(batch)) ?? 0);
    return best;
  };
}

const ourRing = (): Ring =>
  createRing({ slotBytes: 32, capacity: RING_RECORDS, writerBell: createDoorbell(), readerBell: createDoorbell() });

const { ours, ringbuf, lmax } = await inTurn(
  {
    ours: atBestBatch((batch) => recordsPerSecond(ourRing(), batch)),
    ringbuf: atBestBatch((batch) => recordsPerSecond(ringbufStorage(), batch)),
    lmax: atBestBatch((batch) => disruptor?.recordsPerSecond(RECORDS, batch, RING_RECORDS)),
  },
  sized(7, 1),
);
disruptor?.stop();
await receiver.terminate();
report({
  ringVsRingbufJs: medianRatio(ours, ringbuf),
  ringRecordsPerSecond: median(ours),
  ringbufJsRecordsPerSecond: median(ringbuf),
  ...(disruptor && { ringVsDisruptor: medianRatio(ours, lmax), disruptorRecordsPerSecond: median(lmax) }),
});
