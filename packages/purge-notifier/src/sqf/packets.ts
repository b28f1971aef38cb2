import type { Thresholds } from "@quoteguard/core/model/events";
import type { Instant } from "@quoteguard/core/model/time/instant";
import { type Directory, Space } from "@quoteguard/core/records/directory";
import { Id } from "@quoteguard/core/records/layout";
import { Reason } from "@quoteguard/core/records/verdict";
import { fitsField } from "@quoteguard/protocols/soupbintcp/login";
import { PurgeCode } from "@quoteguard/protocols/sqf/codes";
import { easternSecondsOf } from "@quoteguard/protocols/sqf/eastern-time";
import { Topic } from "@quoteguard/protocols/sqf/host-relay";
import { Af, AJ, AK, BADGE_LENGTH, NR, NU, UNDERLYING_LENGTH } from "@quoteguard/protocols/sqf/messages";
import type { ByteWriter } from "../byte-writer.ts";

const SPACES = 0x20202020;
export const MAX_U32 = 2 ** 32 - 1;
const MAX_U16 = 2 ** 16 - 1;

/** What NU and NR have in common. One object is filled in again and again. */
export class Occasion {
  /** As in a record. */
  seconds = 0;
  nanos = 0;
  /** The event's number, which serves as SQF's Sequence. */
  event = 0;
  messageIdHigh = SPACES;
  messageIdLow = SPACES;

  clearMessageId(): void {
    this.messageIdHigh = this.messageIdLow = SPACES;
  }
}

export function purgeCodeOf(reasons: number): number {
  if (reasons === Reason.Request) return PurgeCode.user;
  if (reasons === Reason.MultiTrigger) return PurgeCode.automaticKillSwitch;
  if (reasons === Reason.KillSwitch) return PurgeCode.manualKillSwitch;
  return reasons === Reason.Disconnect ? PurgeCode.disconnect : PurgeCode.system;
}

/** The two time fields of a message, for `encode`. */
export function timeFields({ seconds, nanos }: Instant): { seconds: number; nanoseconds: number } {
  return { seconds: easternSecondsOf(seconds >>> 0), nanoseconds: nanos };
}

/** Writes the host's notifications about a badge. Nothing can be said of one whose name does not fit SQF. */
export class Packets {
  /** By id: the name, or "" if it does not fit its field. */
  private readonly badges: string[] = [];
  private readonly classes: string[] = [];

  constructor(private readonly directory: Directory) {
    // Its first call loads the time zone, which no purge should wait for.
    easternSecondsOf(0);
  }

  badge(badge: number): string {
    return this.fitting(this.badges, Space.Badge, badge, BADGE_LENGTH);
  }

  underlying(optionsClass: number): string {
    return optionsClass === Id.All ? "*" : this.fitting(this.classes, Space.Class, optionsClass, UNDERLYING_LENGTH);
  }

  /** NU, with no garbage. A class that cannot be named is purged as `*`, which errs on the safe side. */
  purge(occasion: Occasion, badge: number, optionsClass: number, code: number, out: ByteWriter): void {
    if (this.badge(badge) === "") return;
    const at = this.begin(NU, occasion, badge, this.underlying(optionsClass) || "*", out);
    NU.purgeReason.write(out.bytes, at, code);
    NU.sequence.write(out.bytes, at, occasion.event);
  }

  /** NR, with no garbage. */
  reentry(occasion: Occasion, badge: number, optionsClass: number, scope: number, out: ByteWriter): void {
    if (this.badge(badge) === "" || this.underlying(optionsClass) === "") return;
    const at = this.begin(NR, occasion, badge, this.underlying(optionsClass), out);
    NR.reentryScope.write(out.bytes, at, scope);
    NR.reserved.blank(out.bytes, at);
  }

  /** AK, or AJ and Af. A threshold that is not set is 0, and one that its field cannot hold is the field's largest. */
  settings(time: Instant, badge: number, optionsClass: number, set: Thresholds): [Topic, Buffer][] {
    const scope = { ...timeFields(time), badge: this.badge(badge), underlying: this.underlying(optionsClass) };
    if (scope.badge === "" || scope.underlying === "") return [];
    const u32 = (value = 0): number => Math.min(value, MAX_U32);
    if ("contractLimit" in set)
      return [[Topic.ContractLimits, AK.encode({ ...scope, contractLimit: u32(set.contractLimit) })]];
    const both = { ...scope, interval: set.periodMs, percentage: Math.min(Math.floor(set.percentage ?? 0), MAX_U16) };
    const counts = { cumQty: u32(set.volume), delta: u32(set.delta), vega: u32(set.vega) };
    return [
      [Topic.Parameters, AJ.encode({ ...both, ...counts, instrumentType: "S" })],
      [Topic.RapidFire, Af.encode({ ...both, volume: counts.cumQty })],
    ];
  }

  private begin(
    layout: typeof NU | typeof NR,
    occasion: Occasion,
    badge: number,
    underlying: string,
    out: ByteWriter,
  ): number {
    out.reserve(layout.packetBytes);
    const { bytes } = out;
    const at = layout.begin(bytes, out.length);
    out.length += layout.packetBytes;
    layout.seconds.write(bytes, at, easternSecondsOf(occasion.seconds >>> 0));
    layout.nanoseconds.write(bytes, at, occasion.nanos);
    layout.badge.write(bytes, at, this.badge(badge));
    layout.underlying.write(bytes, at, underlying);
    layout.messageId.writeHalves(bytes, at, occasion.messageIdHigh, occasion.messageIdLow);
    return at;
  }

  private fitting(known: string[], space: Space, id: number, width: number): string {
    while (known.length <= id) {
      const name = this.directory.names(space)[known.length];
      known.push(fitsField(name, width) ? name : "");
    }
    return known[id];
  }
}
