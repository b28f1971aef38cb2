import { COUNTERS } from "@quoteguard/core/model/counters";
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
const COUNTERS_KEY = utf8(',"counters":');
const COUNTER_KEYS = COUNTERS.map(({ name }) => utf8(`"${name}":`));
const COUNTER_SCALES = Int32Array.from(COUNTERS, ({ decimals }) => 10 ** decimals);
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
  OpenBrace = 0x7b,
  CloseBrace = 0x7d,
}

/** Writes notices as JSON Lines, with no garbage. */
export class JsonEncoder {
  private readonly directory: Directory;
  private readonly withSeq: boolean;
  /** The names that are more than plain ASCII. Each is encoded once, when it is first used. */
  private readonly encodedNames = new Map<string, Uint8Array>();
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
        this.writeName(Space.ClearingFirm, notice.clearingFirm, out);
        this.group(notice, out);
        out.text(NOTICES.get(notice.reasons) as Uint8Array);
        break;
      default:
        writeOrderNotice(notice, this, out);
    }
  }

  private scope({ badge, optionsClass }: Notice, out: ByteWriter): void {
    out.text(BADGE);
    this.writeName(Space.Badge, badge, out);
    out.text(CLASS);
    if (optionsClass === Id.All) out.text(ALL);
    else this.writeName(Space.Class, optionsClass, out);
  }

  private group({ group }: Notice, out: ByteWriter): void {
    out.text(GROUP);
    if (group < 0) this.writeName(Space.Badge, soloGroup(group), out);
    else this.writeName(Space.Group, group, out);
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
    out.text(COUNTERS_KEY);
    let separator = Ascii.OpenBrace;
    for (let counter = 0; counter < Counter.Count; counter++) {
      if (counters[counter] === Counter.Absent) continue;
      out.byte(separator);
      out.text(COUNTER_KEYS[counter]);
      this.decimal(counters, counter, out);
      separator = Ascii.Comma;
    }
    out.byte(Ascii.CloseBrace);
  }

  /** A counter, from its smallest units, without trailing zeros. */
  private decimal(counters: Float64Array, counter: Counter, out: ByteWriter): void {
    const scale = COUNTER_SCALES[counter];
    this.number[0] = Math.floor(counters[counter] / scale);
    out.whole(this.number, 0);
    let fraction = (counters[counter] - this.number[0] * scale) | 0;
    if (fraction === 0) return;
    let { decimals } = COUNTERS[counter];
    for (; fraction % 10 === 0; decimals--) fraction = (fraction / 10) | 0;
    out.byte(Ascii.Dot);
    out.digits(fraction, decimals);
  }

  /** As a JSON string. */
  writeName(space: Space, id: number, out: ByteWriter): void {
    const name = this.directory.names(space)[id];
    if (out.tryQuoted(name)) return;
    const encoded = this.encodedNames.get(name) ?? utf8(JSON.stringify(name));
    this.encodedNames.set(name, encoded);
    out.text(encoded);
  }
}
