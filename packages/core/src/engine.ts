import { Directory } from "./directory.ts";
import type { InputEvent, RawEvent } from "./events.ts";
import { Intake } from "./input/intake.ts";
import type { Notice } from "./merge/notice.ts";
import { readTotals, type Totals } from "./merge/tally.ts";
import { toNotification } from "./merge/to-notification.ts";
import type { Notification } from "./notifications.ts";
import { Rules } from "./rules.ts";
import type { Settings } from "./settings/settings.ts";

/** All the rules, called synchronously. `settings` have been checked. */
export class Engine {
  readonly intake: Intake;
  readonly rules: Rules;
  private notifications: Notification[] = [];

  constructor(settings: Settings) {
    const directory = new Directory();
    const notify = (notice: Notice): void => {
      this.notifications.push(toNotification(notice, directory));
    };
    this.intake = new Intake(settings);
    this.rules = new Rules({ notify }, directory);
    this.decide();
  }

  /** Returns the notifications that the event caused. Throws `InputError`, and changes nothing, if it is malformed. */
  submit(event: InputEvent | RawEvent, numbered = true): Notification[] {
    this.intake.submit(event, numbered);
    return this.decide();
  }

  totals(): Totals {
    return readTotals(this.rules.merge.tally);
  }

  /** Decides whatever the sequencer has written. */
  decide(): Notification[] {
    const { batch } = this.intake.sequencer;
    this.rules.decideAll(batch);
    batch.clear();
    const notifications = this.notifications;
    this.notifications = [];
    return notifications;
  }
}
