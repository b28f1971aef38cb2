import type { RawEvent } from "@quoteguard/core/model/events";
import { show } from "@quoteguard/core/model/input-error";
import type { Notification, RejectNotification } from "@quoteguard/core/model/notifications";

/** Why the rules refused an action, if they did. */
export function refusalOf(event: RawEvent, caused: Notification[]): string | undefined {
  if (event.type === "staff-reenter" && caused.length === 0) {
    if (event.group !== undefined) return `group ${show(event.group)} was locked again in the meantime`;
    return `participant ${show(event.participant)} is not blocked`;
  }
  const reject = caused.find((notification) => notification.type === "reject");
  return reject && `${reject.reason}: ${explainReject(reject)}`;
}

function explainReject({ reason, badge, group, class: optionsClass }: RejectNotification): string {
  switch (reason) {
    case "not-locked":
      return `group ${show(group)} has no lock to lift`;
    case "catching-up":
      return "this daemon has not yet caught up with its cluster";
    case "staff-reentry-required":
      if (group !== undefined) {
        return `group ${show(group)} is still locked: it changed on another daemon, or the cluster did not answer. Look again, and repeat`;
      }
      return `the group of badge ${show(badge)} is locked. This now stands as its request for staff re-entry, which \`quoteguard reenter --group\` grants`;
    case "no-thresholds":
      return `badge ${show(badge)} has no contract limit in class ${show(optionsClass)}`;
    case "reentry-required":
      return `badge ${show(badge)} is over its contract limit in class ${show(optionsClass)}, which only a decrement of 0 lifts`;
  }
}
