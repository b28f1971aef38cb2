/** What became of a purge at one purge port. Times are RFC 3339 in UTC. */
export interface Delivery {
  /** The purge's own `seq` and `time`. The `seq` is 0 for a block that is known only from a snapshot. */
  seq: number;
  time: string;
  port: string;
  badge: string;
  class: string;
  /** Whether the purge set a block. */
  blocks: boolean;
  /** It was sent once more, because a fill came long into its block. */
  again?: true;
  state: DeliveryState;
  /** When it was first written to the port. */
  sent?: string;
  acknowledged?: string;
  attempts: number;
  /** The venue's latest reason for refusing it. */
  refusal?: string;
}

export const DELIVERY_STATES = {
  pending: "not yet acknowledged",
  acknowledged: "acknowledged",
  withdrawn: "withdrawn at re-entry",
  expired: "given up, since it set no block",
  superseded: "left to a later purge",
  "from-exchange": "not sent, since it came from there",
} as const;
export type DeliveryState = keyof typeof DELIVERY_STATES;

export function describeDelivery({ state, again, refusal }: Delivery): string {
  const parts = [again && "sent again for a late fill", refusal && `refused: ${refusal}`, DELIVERY_STATES[state]];
  return parts.filter(Boolean).join("; ");
}
