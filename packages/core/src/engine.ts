import { Intake } from "./intake/intake.ts";
import type { InputEvent, RawEvent } from "./model/events.ts";
import type { Notification } from "./model/notifications.ts";
import type { Settings } from "./model/settings.ts";
import { Directory } from "./records/directory.ts";
import type { Notice } from "./rules/merge/notice.ts";
import { readTotals, type Totals } from "./rules/merge/tally.ts";
import { toNotification } from "./rules/merge/to-notification.ts";
import { Rules } from "./rules/rules.ts";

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
