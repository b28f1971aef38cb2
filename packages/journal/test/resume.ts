import { EventReader } from "@quoteguard/core/intake/event-reader";
import { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import { Size } from "@quoteguard/core/records/layout";
import type { Disk } from "../src/disk.ts";
import { JournalReader, type Start } from "../src/reader.ts";
import { recordingReplica } from "./support.ts";

/** The notifications that `events` cause after all that the journal holds. */
export function resume(disk: Disk, from: Start, events: Record<string, unknown>[]) {
  const { replica, notifications } = recordingReplica();
  const sequencer = new Sequencer();
  const reader = new JournalReader(disk, from);
  while (reader.next()) {
    replica.apply(reader.batch);
    for (let at = 0; at < reader.batch.end; at += Size.Words) sequencer.state.observe(reader.batch.records, at);
  }
  reader.close();
  notifications.length = 0;
  const eventReader = new EventReader(sequencer);
  for (const event of events) eventReader.read(event);
  replica.apply(sequencer.batch);
  return notifications;
}
