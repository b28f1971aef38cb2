import { Engine } from "../../src/engine.ts";
import { decodeFill } from "../../src/intake/quote-events.ts";
import { Space } from "../../src/records/directory.ts";
import { Flag, Id, Size } from "../../src/records/layout.ts";
import { Reason } from "../../src/records/verdict.ts";
import { snapshot } from "../../src/snapshot.ts";

/** Writes an event, or what only a daemon's intake writes: a fill delayed since its `ownTime`, or a lost feed. */
export function play(reader, event) {
  const { sequencer } = reader;
  sequencer.flags = Flag.Numbered;
  if (event.type === "feed-lost") {
    reader.advance(reader.time(event));
    sequencer.purge(sequencer.name(Space.Badge, event.badge), Id.All, Reason.FeedLost, true);
  } else if (event.ownTime === undefined) {
    reader.read(event);
  } else {
    const fill = decodeFill(reader, event);
    fill.flags |= Flag.Delayed;
    fill.ownSeconds = Number(event.ownTime / 1_000_000_000n) | 0;
    fill.ownNanos = Number(event.ownTime % 1_000_000_000n);
    sequencer.execution(fill);
  }
}

/** Returns the notifications that the event caused. */
export function submit(engine, event) {
  play(engine.intake.reader, event);
  return engine.decide();
}

export const snapshotOf = (engine) => snapshot(engine.intake.sequencer.state, engine.rules);

export function restoredFrom(engine) {
  const saved = snapshotOf(engine);
  const restored = new Engine({});
  for (let at = 0; at < saved.end; at += Size.Words) {
    restored.intake.sequencer.state.observe(saved.records, at);
    restored.rules.decide(saved.records, at);
  }
  return restored;
}
