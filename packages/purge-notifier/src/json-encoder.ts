import { type Directory, Space, soloGroup } from "@quoteguard/core/records/directory";
import { Id } from "@quoteguard/core/records/layout";
import { Counter, Outcome, REASON_NAMES, Reason } from "@quoteguard/core/records/verdict";
import { type Notice, NoticeType } from "@quoteguard/core/rules/merge/notice";
import { clearingNotice, rejectReason } from "@quoteguard/core/rules/merge/to-notification";
import { type ByteWriter, utf8 } from "./byte-writer.ts";
import { writeOrderNotice } from "./order-encoder.ts";
import { writeTime } from "./write-time.ts";

/** More than any line needs: a few names at their longest, and the numbers. */
const MAX_LINE_BYTES = 4096;

const EVENT = utf8('{"event":');
const TIME = utf8(',"time":"');
const PURGE = utf8('","type":"purge"');
const REENTRY = utf8('","type":"reentry"');
const REJECT = utf8('","type":"reject"');
const CLEARING = utf8('","type":"clearing","clearingFirm":');
const BADGE = utf8(',"badge":');
const CLASS = utf8(',"class":');
const ALL = utf8('"*"');
const GROUP = utf8(',"group":');
const REASONS = utf8(',"reasons":[');
const PERCENTAGE = utf8(',"counters":{"percentage":');
const VOLUME = utf8(',"volume":');
const DELTA = utf8(',"delta":');
const VEGA = utf8(',"vega":');
const CONTRACTS = utf8(',"contracts":');
const TRIGGERS = utf8(',"triggers":');
const NEEDS_DECREMENT = utf8(',"needs":"decrement"');
const SEQ = utf8(',"seq":');
const END = utf8("}\n");
const REASON_TEXTS = REASON_NAMES.map((name) => utf8(`"${name}"`));
const REFUSALS = Array.from({ length: Outcome.Tripped }, (_, outcome) => utf8(`,"reason":"${rejectReason(outcome)}"`));
const NOTICES = new Map(
  [0, Reason.MultiTrigger, Reason.KillSwitch].map((reason) => [reason, utf8(`,"notice":"${clearingNotice(reason)}"`)]),
);

enum Ascii {
  Comma = 0x2c,
  Dot = 0x2e,
  CloseBracket = 0x5d,
  CloseBrace = 0x7d,
}

/** Writes notices as JSON Lines, with no garbage. A name is encoded once, when it is first used. */
export class JsonEncoder {
  private readonly directory: Directory;
  private readonly withSeq: boolean;
  /** By space, then id. */
  private readonly encodedNames: Uint8Array[][] = [];
  private readonly number: Float64Array = new Float64Array(1);

  constructor(directory: Directory, { withSeq = false }: { withSeq?: boolean } = {}) {
    this.directory = directory;
    this.withSeq = withSeq;
  }

  encode(notice: Notice, out: ByteWriter): void {
    out.reserve(MAX_LINE_BYTES);
    out.text(EVENT);
    this.number[0] = notice.event;
    out.whole(this.number, 0);
    out.text(TIME);
    writeTime(out, notice.seconds, notice.nanos);
    this.body(notice, out);
    if (this.withSeq) {
      out.text(SEQ);
      this.number[0] = notice.seq;
      out.whole(this.number, 0);
    }
    out.text(END);
  }

  private body(notice: Notice, out: ByteWriter): void {
    switch (notice.type) {
      case NoticeType.Purge:
        out.text(PURGE);
        this.scope(notice, out);
        if (notice.aboutGroup) this.group(notice, out);
        this.reasons(notice, out);
        break;
      case NoticeType.Reentry:
        out.text(REENTRY);
        this.scope(notice, out);
        break;
      case NoticeType.Reject:
        out.text(REJECT);
        if (notice.aboutGroup) this.group(notice, out);
        else this.scope(notice, out);
        out.text(REFUSALS[notice.refusal]);
        if (notice.refusal === Outcome.DecrementRequired) out.text(NEEDS_DECREMENT);
        break;
      case NoticeType.Clearing:
        out.text(CLEARING);
        out.text(this.name(Space.ClearingFirm, notice.clearingFirm));
        this.group(notice, out);
        out.text(NOTICES.get(notice.reasons) as Uint8Array);
        break;
      default:
        writeOrderNotice(notice, this, out);
    }
  }

  private scope({ badge, optionsClass }: Notice, out: ByteWriter): void {
    out.text(BADGE);
    out.text(this.name(Space.Badge, badge));
    out.text(CLASS);
    out.text(optionsClass === Id.All ? ALL : this.name(Space.Class, optionsClass));
  }

  private group({ group }: Notice, out: ByteWriter): void {
    out.text(GROUP);
    out.text(group < 0 ? this.name(Space.Badge, soloGroup(group)) : this.name(Space.Group, group));
  }

  private reasons({ reasons, counters, triggers }: Notice, out: ByteWriter): void {
    out.text(REASONS);
    for (let bit = 0; reasons >> bit !== 0; bit++) {
      if (((reasons >> bit) & 1) === 0) continue;
      out.text(REASON_TEXTS[bit]);
      out.byte(reasons >> bit === 1 ? Ascii.CloseBracket : Ascii.Comma);
    }
    if (reasons & Reason.Rolling) {
      this.counters(counters, out);
    } else if (reasons === Reason.ContractLimit) {
      out.text(CONTRACTS);
      out.whole(counters, Counter.Volume);
    } else if (reasons === Reason.MultiTrigger) {
      out.text(TRIGGERS);
      out.digits(triggers, 1);
    }
  }

  private counters(counters: Float64Array, out: ByteWriter): void {
    out.text(PERCENTAGE);
    this.number[0] = Math.floor(counters[Counter.PercentageHundredths] / 100);
    out.whole(this.number, 0);
    const hundredths = (counters[Counter.PercentageHundredths] - this.number[0] * 100) | 0;
    if (hundredths !== 0) {
      out.byte(Ascii.Dot);
      if (hundredths % 10 === 0) out.digits((hundredths / 10) | 0, 1);
      else out.digits(hundredths, 2);
    }
    out.text(VOLUME);
    out.whole(counters, Counter.Volume);
    out.text(DELTA);
    out.whole(counters, Counter.Delta);
    out.text(VEGA);
    out.whole(counters, Counter.Vega);
    out.byte(Ascii.CloseBrace);
  }

  /** As a JSON string. */
  name(space: Space, id: number): Uint8Array {
    while (this.encodedNames.length <= space) this.encodedNames.push([]);
    const encoded = this.encodedNames[space];
    while (encoded.length <= id) encoded.push(utf8(JSON.stringify(this.directory.names(space)[encoded.length])));
    return encoded[id];
  }
}
