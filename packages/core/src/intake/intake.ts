import type { RawEvent } from "../model/events.ts";
import type { Settings } from "../model/settings.ts";
import { Flag } from "../records/layout.ts";
import { configure } from "./configure.ts";
import { EventReader } from "./event-reader.ts";
import { Sequencer } from "./sequencer/sequencer.ts";

/** A configured sequencer that takes its time from the events, as files and the library need. */
export class Intake {
  readonly sequencer: Sequencer = new Sequencer();
  readonly reader: EventReader = new EventReader(this.sequencer);

  /** `settings` have been checked. */
  constructor(settings: Settings) {
    this.sequencer.flags = 0;
    configure(this.sequencer, settings);
  }

  /** An event that is not numbered leaves the numbers of the others as they are, and shares that of the one before it. */
  submit(event: object, numbered = true): void {
    this.sequencer.flags = numbered ? Flag.Numbered : 0;
    this.reader.read(event as RawEvent);
  }
}
