import type { RawEvent, Thresholds } from "@quoteguard/core/model/events";
import { InputError } from "@quoteguard/core/model/input-error";
import { foldName, Space } from "@quoteguard/core/records/directory";
import { Flag } from "@quoteguard/core/records/layout";
import { copyBytes } from "@quoteguard/core/records/text";
import { HEADER_BYTES } from "@quoteguard/protocols/soupbintcp/packets";
import { InstrumentType, Status, Subscription } from "@quoteguard/protocols/sqf/codes";
import type { Char } from "@quoteguard/protocols/sqf/fields";
import { AWAITED, SqfRelay, SqfRelayWord, Topic } from "@quoteguard/protocols/sqf/host-relay";
import type { AnyLayout } from "@quoteguard/protocols/sqf/identify";
import { AA, AB, Ab, AE, Ae, AF, AG, Ag, Pr, Pu, RG, Rg, RR, RU } from "@quoteguard/protocols/sqf/messages";
import { Cost } from "../../intake/pace.ts";
import { ForbiddenError, ownsBadge } from "../roles.ts";
import type { ExecutionRelay } from "./execution-relay.ts";
import type { Sender } from "./sender.ts";

/** The requests that are rare enough to go the way of any other port's events. */
type ReadRequest = (sender: Sender, buffer: Buffer, at: number, length: number) => void;

const MIN_INTERVAL_MS = 100;

const TOPICS: Readonly<Record<string, Topic>> = {
  [Subscription.purges]: Topic.Purges,
  [Subscription.reentries]: Topic.Reentries,
  [Subscription.executions]: Topic.Executions,
  [Subscription.parameters]: Topic.Parameters,
  [Subscription.rapidFire]: Topic.RapidFire,
  [Subscription.contractLimits]: Topic.ContractLimits,
  [Subscription.tradingActions]: Topic.TradingActions,
};
/** SQF's letters for messages that this host never sends. */
const IDLE_LETTERS = " UMhAIqeOoL";

/** By the field that an `InputError` names. */
const REFUSALS: Readonly<Record<string, number>> = {
  type: Status.notPermitted,
  badge: Status.badBadge,
  class: Status.badInstrument,
  quantity: Status.badSize,
};

/** Writes the event, and returns `AWAITED`; or else why it was refused. */
function submit({ connection, login }: Sender, event: RawEvent): number {
  try {
    connection.feed.submit(login, event, Flag.Answer);
    return AWAITED;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The one refusal that names no field is that of re-entry while the journal fails.
    if (error.field === undefined) return Status.systemError;
    return REFUSALS[error.field] ?? (error instanceof ForbiddenError ? Status.notPermitted : Status.malformed);
  }
}

/** Every reply begins with the first fields of its request, up to its status. They are echoed whatever they hold. */
function reply(sender: Sender, packet: Buffer, field: Char, status: number, request: Buffer, at: number): void {
  const echoed = field.offset - AB.badge.offset;
  copyBytes(request, at + AB.badge.offset, packet, HEADER_BYTES + AB.badge.offset, echoed);
  field.write(packet, HEADER_BYTES, status);
  sender.reply(packet);
}

/** There are no complex instruments here. */
function refuseUnlessSimple(letter: string | undefined, simple: number): number | undefined {
  if (letter === undefined || letter.charCodeAt(0) === simple) return undefined;
  return letter.charCodeAt(0) === InstrumentType.complex ? Status.notPermitted : Status.badIndicator;
}

function applying({ sequencer: { state } }: Sender, badge: string, underlying: string): Thresholds | undefined {
  const optionsClass = state.directory.find(Space.Class, state.classNamed(foldName(underlying.trim())));
  return state.thresholds.applying(state.directory.find(Space.Badge, badge.trim()), optionsClass);
}

interface Parameters {
  badge: string;
  underlying: string;
  interval: number;
  percentage: number;
  cumQty: number;
  delta?: number;
  vega?: number;
}

/** A threshold of 0 is not set. What a message has no field for stays as it is: netting, further counters, and in AF Delta and Vega. */
function setThresholds(
  sender: Sender,
  { badge, underlying, interval, percentage, cumQty, ...rest }: Parameters,
): number {
  const present = applying(sender, badge, underlying);
  const isActive = present !== undefined && "contractLimit" in present;
  // Another market maker's badge is refused as such, so that the status tells nothing of its settings.
  if (sender.login.role === "market-maker" && !ownsBadge(sender.login, badge.trim())) return Status.badBadge;
  if (isActive) return Status.notPermitted;
  if (interval < MIN_INTERVAL_MS) return Status.malformed;
  const { delta = present?.delta, vega = present?.vega } = rest;
  const given = Object.entries({ ...present, periodMs: interval, percentage, volume: cumQty, delta, vega }).filter(
    ([, value]) => value,
  );
  return submit(sender, {
    type: "thresholds",
    badge,
    class: underlying,
    ...Object.fromEntries(given),
  });
}

/** The subscriptions cover all that the login may see. The badge only has to be one of a market maker's own. */
export function readSubscription(sender: Sender, executions: ExecutionRelay, buffer: Buffer, at: number): void {
  const { login, sequencer } = sender;
  const { badge, subscription } = AB.decode(buffer, at);
  sender.source.pace.charge(Cost.Event);
  const letters = [...subscription].filter((letter) => !IDLE_LETTERS.includes(letter));
  let status = letters.every((letter) => letter in TOPICS) ? Status.accepted : Status.badIndicator;
  if (login.role === "market-maker" && !ownsBadge(login, badge.trim())) status = Status.badBadge;
  reply(sender, Ab.encode({}), Ab.status, status, buffer, at);
  if (status !== Status.accepted) return;
  const topics = letters.reduce((bits, letter) => bits | TOPICS[letter], 0);
  const relay = sequencer.relay(SqfRelay.Subscribe);
  sequencer.batch.records.words[relay + SqfRelayWord.Topics] = topics;
  sender.connection.isSentPurges = (topics & Topic.Purges) !== 0;
  if (topics & Topic.Executions) executions.start();
}

function readParameters(sender: Sender, buffer: Buffer, at: number): void {
  const request = AE.decode(buffer, at);
  const refusal = refuseUnlessSimple(request.instrumentType, InstrumentType.simpleParameters);
  reply(sender, Ae.encode({}), Ae.status, refusal ?? setThresholds(sender, request), buffer, at);
}

function readRapidFire(sender: Sender, buffer: Buffer, at: number): void {
  reply(sender, AA.encode({}), AA.status, setThresholds(sender, AF.decode(buffer, at)), buffer, at);
}

function readContractLimit(sender: Sender, buffer: Buffer, at: number): void {
  const { badge, underlying, setValue } = AG.decode(buffer, at);
  const status = submit(sender, { type: "thresholds", badge, class: underlying, contractLimit: setValue });
  reply(sender, Ag.encode({}), Ag.status, status, buffer, at);
}

function readReplenishment(sender: Sender, buffer: Buffer, at: number): void {
  const { badge, underlying, replenishment } = RG.decode(buffer, at);
  sender.announce(buffer, at);
  const status = submit(sender, { type: "decrement", badge, class: underlying, quantity: replenishment });
  reply(sender, Rg.encode({ requested: replenishment }), Rg.status, status, buffer, at);
}

function readPurge(sender: Sender, buffer: Buffer, at: number, length: number): void {
  const { badge, underlying, instrumentType } = Pu.decode(buffer, at, length);
  sender.announce(buffer, at);
  const status =
    refuseUnlessSimple(instrumentType, InstrumentType.simplePurge) ??
    submit(sender, { type: "purge", badge, class: underlying, hold: true });
  reply(sender, Pr.encode({}), Pr.status, status, buffer, at);
}

function readReentry(sender: Sender, buffer: Buffer, at: number, length: number): void {
  const { badge, underlying, instrumentType } = RU.decode(buffer, at, length);
  sender.announce(buffer, at);
  const status =
    refuseUnlessSimple(instrumentType, InstrumentType.simplePurge) ??
    submit(sender, { type: "reenter", badge, class: underlying });
  reply(sender, RR.encode({}), RR.status, status, buffer, at);
}

export const REQUESTS: ReadonlyMap<AnyLayout, ReadRequest> = new Map<AnyLayout, ReadRequest>([
  [AE, readParameters],
  [AF, readRapidFire],
  [AG, readContractLimit],
  [RG, readReplenishment],
  [Pu, readPurge],
  [RU, readReentry],
]);
