import { parentPort, workerData } from "node:worker_threads";
import { Directory } from "@quoteguard/core/records/directory";
import { FirstKind, kindOf, Size, Word } from "@quoteguard/core/records/layout";
import { Records } from "@quoteguard/core/records/records";
import { hasFindings } from "@quoteguard/core/records/verdict";
import { Merge } from "@quoteguard/core/rules/merge/merge";
import { type Notice, NoticeType } from "@quoteguard/core/rules/merge/notice";
import { Shard } from "@quoteguard/core/rules/thresholds/shard";
import { ByteWriter } from "@quoteguard/purge-notifier/byte-writer";
import { JsonEncoder } from "@quoteguard/purge-notifier/json-encoder";
import { LatencyRecorder } from "@quoteguard/purge-notifier/latency";
import type { MessageStageData } from "./message-path.ts";

const { stage, port, purgeLatency, decided }: MessageStageData = workerData;
const record = new Records(new ArrayBuffer(Size.Bytes));

function unpack(message: number[]): void {
  for (let word = 0; word < Size.Words; word++) record.words[word] = message[word];
}

/** Passes each message on with its verdict, and any findings, after the record's words. */
function runShard(): void {
  const shard = new Shard();
  parentPort?.on("message", (message: number[]) => {
    unpack(message);
    const kind = kindOf(message[Word.Head]);
    const verdict = kind < FirstKind.ForMerge ? shard.decide(record, 0) : 0;
    message.push(verdict);
    if (hasFindings(kind, verdict)) message.push(...shard.executions.findings);
    port.postMessage(message);
  });
}

function runNotifier(): void {
  const directory = new Directory();
  const [encoder, line, latency] = [new JsonEncoder(directory), new ByteWriter(), new LatencyRecorder(purgeLatency)];
  const notify = (notice: Notice): void => {
    line.length = 0;
    encoder.encode(notice, line);
    if (notice.type === NoticeType.Purge) latency.record(notice.stamp, 1);
  };
  const merge = new Merge({ notify }, directory);
  port.on("message", (message: number[]) => {
    unpack(message);
    if (message.length > Size.Words + 1) merge.findings.set(message.slice(Size.Words + 1));
    if (kindOf(message[Word.Head]) < FirstKind.ForJournal) merge.decide(record, 0, message[Size.Words]);
    Atomics.add(decided, 0, 1);
  });
}

if (stage === "shard") runShard();
else runNotifier();
parentPort?.postMessage("ready");
