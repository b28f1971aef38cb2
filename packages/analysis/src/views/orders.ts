import type { Instant } from "@quoteguard/core/model/time/instant";
import { Space } from "@quoteguard/core/records/directory";
import type { Merge } from "@quoteguard/core/rules/merge/merge";
import { viewParticipants } from "@quoteguard/core/rules/orders/inspect";
import { PHASE_NAMES } from "@quoteguard/core/rules/orders/order-notice";
import type { OrderProtection, ParticipantStatus, Phases } from "@quoteguard/protocols/admin/orders";
import type { Page } from "@quoteguard/protocols/admin/state";
import { settingsInForce } from "../explain/describe-orders.ts";
import { compareNames, paged, type Selection } from "./selection.ts";

/** Blocked participants first, then the nearest to a rate. */
export function rankParticipants(merge: Merge, now: Instant): ParticipantStatus[] {
  return viewParticipants(merge, now)
    .map((status) => ({ status, nearness: nearnessOf(status) }))
    .sort((a, b) => b.nearness - a.nearness || compareNames(a.status.participant, b.status.participant))
    .map(({ status }) => status);
}

export function selectParticipants(ranking: ParticipantStatus[], selection: Selection): Page<ParticipantStatus> {
  return paged(ranking, selection, ({ participant }) => [participant]);
}

function nearnessOf(status: ParticipantStatus): number {
  if (status.block !== null) return Number.MAX_VALUE;
  const rates = [status, ...status.programs].flatMap(({ orderRate, executionRate }) => [orderRate, executionRate]);
  return Math.max(...rates.map((rate) => (rate === null ? 0 : rate.count / rate.limit)));
}

export function viewPhases({ directory, orders: { markets } }: Merge, selection: Selection): Phases {
  const classes = directory
    .names(Space.Class)
    .flatMap((name, id) =>
      markets.phases[id] === markets.commonPhase ? [] : [{ class: name, phase: PHASE_NAMES[markets.phases[id]] }],
    )
    .sort((a, b) => compareNames(a.class, b.class));
  return { phase: PHASE_NAMES[markets.commonPhase], classes: paged(classes, selection, (item) => [item.class]) };
}

export function viewOrderProtection({ directory, orders }: Merge): OrderProtection {
  const { orderProtection } = settingsInForce(orders.settings, directory);
  return { priceProtection: orders.check.priceProtection, ...orderProtection };
}
