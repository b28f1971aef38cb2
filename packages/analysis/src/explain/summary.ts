import type { ExplainedCounter, Explanation, StoredEvent } from "@quoteguard/core/model/explanation";
import { MAX_WINDOW_EXECUTIONS } from "@quoteguard/core/model/limits";
import type { PurgeNotification, PurgeReason } from "@quoteguard/core/model/notifications";
import { count, figure } from "@quoteguard/core/model/words";
import { reading } from "./workings.ts";

const FIXED: Partial<Record<PurgeReason, string>> = {
  "no-thresholds": "A fill arrived for a badge that has no thresholds in this class.",
  overload: `The window held more than ${figure(MAX_WINDOW_EXECUTIONS)} executions, which is the limit.`,
  disconnect: "The last connection that had quoted for the badge dropped or timed out.",
  "feed-lost": "A feed that the badge depends on, or the cluster's broker, was lost for longer than its time-out.",
  fault: "The daemon could not protect the badge. Its log names the fault.",
};

/** The purge's cause in one sentence. */
export function summarisePurge(purge: PurgeNotification, parts: Omit<Explanation, "summary">): string {
  const { cause, window, contractLimit, multiTrigger } = parts;
  if (window !== undefined) {
    const over = window.counters.filter(({ exceeded }) => exceeded).map(excess);
    const executions = count(window.executions.length + window.omitted, "execution");
    const whose = window.group === undefined ? "" : ` of group ${window.group}`;
    const list = new Intl.ListFormat("en-US").format(over);
    const delayed = cause.delayed && cause.ownTime ? ", once a delayed fill was counted at its own time" : "";
    return `With ${executions} in the ${figure(window.periodMs)} ms window${whose}, ${list}${delayed}.`;
  }
  if (contractLimit !== undefined) {
    const { before, quantity, contracts, limit } = contractLimit;
    const sum = `${figure(before)} + ${figure(quantity)} = ${figure(contracts)}`;
    return `The count of contracts, ${sum}, exceeded the limit of ${figure(limit)}.`;
  }
  if (multiTrigger !== undefined) {
    const { triggers, periodMs, allowed } = multiTrigger;
    const counted = `${count(purge.triggers ?? triggers.length, "trigger")} within ${figure(periodMs)} ms`;
    return `Group ${purge.group} had ${counted}, more than the ${figure(allowed)} allowed, and was locked.`;
  }
  if (cause.type === "cluster-lock") {
    return cause.reason === "kill-switch"
      ? `The kill switch of group ${purge.group} was used${by(cause)} on node ${cause.node}.`
      : `Multi-Trigger had locked group ${purge.group} on node ${cause.node}, whose journal has the triggers.`;
  }
  if (cause.type === "kill") return `The kill switch of group ${purge.group} was used${by(cause)}.`;
  if (cause.type === "reload") {
    return `A new configuration put locked and unlocked badges together in group ${purge.group}, which locked it.`;
  }
  if (cause.type === "root-moved") {
    return `The root ${cause.root} came to this class from ${cause.from}, and the badge was blocked in one of the two.`;
  }
  if (cause.type === "purge") return `A purge was requested${by(cause)}${cause.hold ? ", with a hold" : ""}.`;
  if (cause.delayed && purge.reasons[0] === "overload") {
    return "A fill came so late, in a class so busy, that the fills around it were forgotten. It might have tripped.";
  }
  return FIXED[purge.reasons[0]] ?? `The reason was ${purge.reasons.join(", ")}.`;
}

function excess({ name, value, threshold = 0 }: ExplainedCounter): string {
  // The percentage is compared exactly, and shown to two decimals.
  const margin = value === threshold ? " by less than 0.005" : "";
  return `${name} ${reading(name, value)} exceeded ${reading(name, threshold)}${margin}`;
}

function by({ sentBy }: StoredEvent): string {
  return sentBy === undefined ? "" : ` by ${sentBy}`;
}
