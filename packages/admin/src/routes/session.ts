import { badgesSeenBy, type Login, reachOf } from "@quoteguard/feed-adapter/ports/roles";
import { ACTION_TYPES } from "@quoteguard/protocols/admin/actions";
import { credentials, type Identity, identity, session } from "@quoteguard/protocols/admin/status";
import { z } from "zod";
import type { Gate } from "../gate.ts";
import { openRoute, type Route, route } from "../route.ts";

const PATH = "/api/session";

export function sessionRoutes(gate: Gate): Route[] {
  return [
    openRoute({
      method: "POST",
      path: PATH,
      summary: "Sign in, and get a token that lasts 16 hours",
      input: credentials,
      output: session,
      failures: { 401: "The user or the password is wrong", 429: "Too many failed logins" },
      async handle({ input, request }) {
        const login = await gate.check(input.user, input.password, request);
        return { ...identityOf(login), token: gate.openSession(login) };
      },
    }),
    route({
      method: "GET",
      path: PATH,
      summary: "The login, and what it may do",
      output: identity,
      handle: ({ login }) => identityOf(login),
    }),
    route({
      method: "DELETE",
      path: PATH,
      summary: "End the session",
      output: z.object({}),
      handle({ request }) {
        gate.closeSession(request);
        return {};
      },
    }),
  ];
}

function identityOf(login: Login): Identity {
  return {
    user: login.user,
    role: login.role,
    badges: badgesSeenBy(login)?.slice() ?? null,
    actions: ACTION_TYPES.filter((type) => reachOf(login.role, type) !== undefined),
  };
}
