import type { RawEvent } from "@quoteguard/core/model/events";
import { show } from "@quoteguard/core/model/input-error";
import type { Notification, RejectNotification } from "@quoteguard/core/model/notifications";
import type { Daemon } from "@quoteguard/daemon/daemon";
import { ROLES, reachOf, receives } from "@quoteguard/feed-adapter/ports/roles";
import { ACTION_TYPES, ACTIONS, type ActionType, outcome } from "@quoteguard/protocols/admin/actions";
import type { z } from "zod";
import { HttpError } from "../http-error.ts";
import { type Route, route } from "../route.ts";

export type ActedDaemon = Pick<Daemon, "control" | "config">;

/** Each action is the event of the same name, sent in the login's name and checked as on any other port. */
export function actionRoutes(daemon: ActedDaemon): Route[] {
  return ACTION_TYPES.map((type) =>
    route({
      method: "POST",
      path: `/api/${type}`,
      summary: ACTIONS[type].summary,
      roles: ROLES.filter((role) => reachOf(role, type) !== undefined),
      input: ACTIONS[type].body as z.ZodType<RawEvent>,
      output: outcome,
      failures: { 409: "The rules refused it: the group is locked, or there is nothing to lift" },
      async handle({ input, login }) {
        const caused = await daemon.control.submit(login.user, { ...input, type });
        const refusal = refusalOf(type, input, caused);
        if (refusal !== undefined) throw new HttpError(409, refusal);
        return { notifications: caused.filter((notification) => receives(login, notification, daemon.config.file)) };
      },
    }),
  );
}

function refusalOf(type: ActionType, event: RawEvent, caused: Notification[]): string | undefined {
  if (type === "staff-reenter" && caused.length === 0) {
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
      return `the group of badge ${show(badge)} is locked. This now stands as its request for staff re-entry`;
    case "no-thresholds":
      return `badge ${show(badge)} has no contract limit in class ${show(optionsClass)}`;
    case "reentry-required":
      return `badge ${show(badge)} is over its contract limit in class ${show(optionsClass)}, which only a decrement of 0 lifts`;
  }
}
