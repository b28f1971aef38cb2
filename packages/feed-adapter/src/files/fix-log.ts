import { InputError, show } from "@quoteguard/core/model/input-error";
import { DropCopyReader, type SkipReason } from "@quoteguard/protocols/fix/drop-copy";
import { parseLogLine } from "@quoteguard/protocols/fix/log-line";
import type { Fields, Format } from "./format.ts";
import type { Reading } from "./reading.ts";
import { name } from "./spellings.ts";

type Passed = SkipReason | "not-fix";

const PASSED: Readonly<Record<Passed, string>> = {
  "not-fix": "lines with no FIX message",
  "not-execution-report": "messages other than execution reports",
  "not-fill": "reports of something other than a fill",
  bust: "busts",
  correction: "corrections",
  "manual-trade": "manual trades",
  "not-option": "fills in something other than an option",
  "other-report": "fills in the kind of report that fix.reports does not name (35=8 is execution, 35=AE trade-capture)",
  "unmapped-badge": "fills of no badge in fix.badges",
};

const TIME_STAMP = /\d{4}-?\d\d-?\d\d[-T ]\d\d:\d\d:\d\d([.,]\d+)?(Z|[+-]\d\d:?\d\d)?/;

export function holdsFix(text: string): boolean {
  return /(?<!\d)8=FIXT?\.\d/.test(text);
}

/** The fills in the log of a drop copy. All else is counted, and reported at the end. */
export class FixLogFormat implements Format {
  readonly dropCopy: DropCopyReader;
  private readonly passed = new Map<Passed, { firstLine: number; count: number }>();

  constructor(private readonly reading: Reading) {
    this.dropCopy = new DropCopyReader(reading.settings.fix);
  }

  read(text: string, line: number): Fields[] {
    const { prefix, messages } = parseLogLine(text);
    if (messages.length === 0 && text.trim() !== "") {
      if (holdsFix(text) || /(?<!\d)(35=8|32=\d)/.test(text)) {
        throw new InputError(`${show(text)}: expected a whole FIX message from 8=FIX on, with SOH or | between fields`);
      }
      this.pass("not-fix", line);
    }
    const events: Fields[] = [];
    const badge = this.reading.settings.input?.badge;
    for (const message of messages.flatMap((whole) => this.dropCopy.sidesOf(whole))) {
      const { execution, skipped } = this.dropCopy.read(message, TIME_STAMP.exec(prefix)?.[0], badge);
      if (execution === undefined) {
        this.pass(skipped, line);
        continue;
      }
      events.push({ ...execution, badge: name(execution.badge) });
      this.reading.usedBadge ||= badge !== undefined && this.dropCopy.badges.accountsIn(message).length === 0;
    }
    return events;
  }

  end(): void {
    for (const [reason, { firstLine, count }] of this.passed) {
      this.reading.warn(firstLine, `not counted: ${PASSED[reason]} (${count.toLocaleString("en-US")}, the first here)`);
    }
  }

  private pass(reason: Passed, line: number): void {
    const earlier = this.passed.get(reason);
    if (earlier === undefined) this.passed.set(reason, { firstLine: line, count: 1 });
    else earlier.count++;
  }
}
