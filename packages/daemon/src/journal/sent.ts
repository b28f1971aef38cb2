import type { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import { Kind, kindOf, SentWord, Size, Word } from "@quoteguard/core/records/layout";
import type { RecordBatch, Records } from "@quoteguard/core/records/records";
import { RelayCode } from "@quoteguard/core/records/relay";
import { appendBytes, appendText, TextBuffer } from "@quoteguard/core/records/text";
import type { HistoryReader } from "@quoteguard/purge-notifier/history";

/** How many notifications a snapshot keeps, so that `from` reaches back past it after a restart. */
const SENT_PER_SNAPSHOT = 10_000;

/** Appends the notifications up to `last`, as far as the history has them. */
export function appendSent(history: HistoryReader, last: number, out: RecordBatch): void {
  if (history.next <= last) return;
  const { first, lines } = history.before(last + 1, SENT_PER_SNAPSHOT);
  if (first > last) return;
  // Rejects may be missing at either end. A record without a line then shows how far the history reaches.
  if (lines[0]?.seq !== first) appendOne(first, 0, out);
  for (const { seq, line, audience } of lines) {
    appendText(out, Kind.Note, `${line}\n`);
    appendOne(seq, audience, out);
  }
  if ((lines.at(-1)?.seq ?? first) !== last) appendOne(last, 0, out);
}

function appendOne(seq: number, audience: number, out: RecordBatch): void {
  const at = out.append(Kind.Sent, 0, 0);
  out.records.words[at + SentWord.Audience] = audience;
  out.records.doubles[(at + SentWord.Seq) >> 1] = seq;
}

const line = new TextBuffer();

/** Hands the notifier the notifications that a frame of a snapshot holds, for its history. */
export function relaySent({ records, end }: RecordBatch, sequencer: Sequencer): void {
  for (let at = 0; at < end; at += Size.Words) {
    const kind = kindOf(records.words[at + Word.Head]);
    if (kind === Kind.Sent) relayOne(records, at, sequencer);
    if (kind === Kind.Note) line.collect(records, at);
    else line.clear();
  }
}

function relayOne(records: Records, at: number, sequencer: Sequencer): void {
  appendBytes(sequencer.batch, Kind.RelayText, line.bytes, 0, line.length);
  const to = sequencer.relay(RelayCode.Remember);
  const { words, doubles } = sequencer.batch.records;
  words[to + SentWord.Audience] = records.words[at + SentWord.Audience];
  doubles[(to + SentWord.Seq) >> 1] = records.doubles[(at + SentWord.Seq) >> 1];
}
