import type { RawEvent } from "@quoteguard/core/model/events";
import type { Reloader } from "@quoteguard/daemon/reload/reloader";
import { ROLES, type Role, reachOf } from "@quoteguard/feed-adapter/ports/roles";
import { ACTION_TYPES, ACTIONS, note, outcome, reloadReport } from "@quoteguard/protocols/admin/actions";
import { z } from "zod";
import type { Operator } from "../operator.ts";
import { type Route, route } from "../route.ts";

const RULES_REFUSED = { 409: "The rules refused it: the group is locked, or there is nothing to lift" };

/** Each action is the event of the same name, sent in the login's name and checked as on any other port. */
export function actionRoutes(operator: Operator): Route[] {
  return [
    ...ACTION_TYPES.map((type) =>
      route({
        method: "POST",
        path: `/api/${type}`,
        summary: ACTIONS[type].summary,
        roles: rolesFor(type),
        input: ACTIONS[type].body as z.ZodType<RawEvent>,
        output: outcome,
        failures: RULES_REFUSED,
        handle: ({ input, login }) => operator.act(login, { ...input, type }),
      }),
    ),
    route({
      method: "POST",
      path: "/api/kill-all",
      summary: "Purge and lock every group that the login may kill",
      roles: rolesFor("kill"),
      input: z.strictObject({ note }),
      output: outcome,
      handle: ({ input, login }) => operator.killAll(login, input.note),
    }),
    route({
      method: "POST",
      path: "/api/reenter-all",
      summary: "Lift every block and kill-switch lock that the login may lift. A Multi-Trigger lock stays",
      roles: rolesFor("reenter"),
      input: z.strictObject({ note }),
      output: outcome,
      failures: { ...RULES_REFUSED, 503: "The state cannot be read at present" },
      handle: ({ input, login }) => operator.reenterAll(login, input.note),
    }),
    route({
      method: "POST",
      path: "/api/event",
      summary: "Send any one event that the role allows, as on the JSON Lines port",
      input: z.looseObject({}),
      output: outcome,
      handle: ({ input, login }) => operator.send(login, input),
    }),
  ];
}

export function reloadRoute(reloader: Pick<Reloader, "reload">): Route {
  return route({
    method: "POST",
    path: "/api/reload",
    summary: "Read the configuration again, as on SIGHUP, and say what changed",
    roles: ["staff"],
    input: z.strictObject({ note }),
    output: reloadReport,
    handle: ({ input, login }) => reloader.reload({ user: login.user, note: input.note }),
  });
}

function rolesFor(type: string): Role[] {
  return ROLES.filter((role) => reachOf(role, type) !== undefined);
}
