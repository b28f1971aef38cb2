import type { Delivery } from "./delivery.ts";
import type { CounterName, Notification } from "./notifications.ts";
import type { Side } from "./terms.ts";

/** Why a purge, an order's rejection or a block was sent. At most one of the parts after `summary` is there. */
export interface Explanation {
  seq: number;
  notification: Notification;
  /** The event that caused it, with who sent it. */
  cause: StoredEvent;
  /** One sentence. */
  summary: string;
  window?: WindowExplanation;
  contractLimit?: ContractLimitExplanation;
  multiTrigger?: MultiTriggerExplanation;
  rate?: RateExplanation;
  /** What became of a purge at each purge port. It may stand beside any other part. */
  deliveries?: Delivery[];
}

export interface WindowExplanation {
  periodMs: number;
  /** Where it is the window of a group, over all its badges. */
  group?: string;
  netting?: "every-period";
  /** Oldest first. The trip happened at the last one. */
  executions: ExplainedExecution[];
  /** How many older executions were in the window but are not listed. The counters include them. */
  omitted: number;
  /** Those of the purge, in the order in which a purge lists its reasons. */
  counters: ExplainedCounter[];
}

/** An execution that is older than the journal and known only from a snapshot lacks the optional fields. */
export interface ExplainedExecution {
  event?: number;
  time: string;
  id?: string;
  /** In a group's window. */
  badge?: string;
  series: string;
  side: Side;
  quantity: number;
  price?: string;
  /** The series' values on its arrival, each where the set has a counter that needs it. */
  delta?: number;
  vega?: number;
  /** The quote's size just before it. */
  quoteSize?: number;
  /** No quote of that size was known, so it counted as a full fill. */
  unknownQuote?: true;
  /** Contracts of that series and side that were in the window when it arrived. */
  alreadyExecuted?: number;
  /** `quantity / (quoteSize + alreadyExecuted)`, such as `6/17`. A group's window has no shares. */
  share?: string;
  /** The share times 100, to two decimals. */
  percentage?: number;
}

export interface ExplainedCounter {
  name: CounterName;
  value: number;
  /** Absent where the set has no such threshold. */
  threshold?: number;
  exceeded: boolean;
  /** With `netting: every-period`: how many of the newest executions make up the period in which it is greatest. */
  overLast?: number;
  /** The rule's formula in words, and the same with this window's sums. */
  formula: string;
  arithmetic: string;
}

export interface ContractLimitExplanation {
  limit: number;
  /** The counter before the execution, its quantity, and the counter after it. */
  before: number;
  quantity: number;
  contracts: number;
}

export interface MultiTriggerExplanation {
  periodMs: number;
  allowed: number;
  /** Oldest first. One that is known only from a snapshot has nothing but its time. */
  triggers: ExplainedTrigger[];
}

export interface ExplainedTrigger {
  time: string;
  /** The member of the cluster on which it happened, and whose `event` that is. */
  node?: string;
  event?: number;
  seq?: number;
  badge?: string;
  class?: string;
  reasons?: string[];
}

/** The window that set an `order-block`. */
export interface RateExplanation {
  periodMs: number;
  limit: number;
  /** Accepted orders, or fills. Oldest first; the last one set the block. */
  counted: CountedOrder[];
  /** How many older ones were in the window but are not listed. The totals include them. */
  omitted: number;
}

export interface CountedOrder {
  event: number;
  time: string;
  /** 1 for an order; a fill's contracts. */
  added: number;
  /** Of the window up to and including this one. */
  total: number;
}

/** Whether some of it came from a snapshot, so that reading from further back would tell more. */
export function isPartial({ window, multiTrigger }: Explanation): boolean {
  const oldest = window?.executions[0] ?? multiTrigger?.triggers[0];
  return oldest !== undefined && oldest.event === undefined;
}

/** A record in the words of the event that it was made from. */
export interface StoredEvent {
  event: number;
  /** When it took effect. */
  time: string;
  type: string;
  /** The login that sent it. An event from a file has none. */
  sentBy?: string;
  [field: string]: unknown;
}
