import { isLoopback } from "@quoteguard/feed-adapter/net/address";
import { ForbiddenError, receivesEverything } from "@quoteguard/feed-adapter/ports/roles";
import { health } from "@quoteguard/protocols/admin/status";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import type { Gate } from "../gate.ts";
import { METRICS_TYPE } from "../metrics.ts";
import { openRoute, type Route } from "../route.ts";
import type { StateReader } from "../state-reader.ts";

export function monitoringRoutes(
  gate: Gate,
  state: Pick<StateReader, "health">,
  scrape: () => Promise<string>,
): Route[] {
  return [
    openRoute({
      method: "GET",
      path: "/healthz",
      summary: "200 while all is well, or else 503 with the problems in the same form",
      output: health,
      handle({ reply }) {
        const answer = state.health();
        reply.status(answer.healthy ? 200 : 503);
        return answer;
      },
    }),
    openRoute({
      method: "GET",
      path: "/metrics",
      summary: "Metrics for Prometheus. From beyond this machine it needs a staff or feed login",
      output: z.string(),
      mediaType: METRICS_TYPE,
      failures: { 401: "A login is needed from there", 403: "The role does not allow it" },
      async handle({ request, reply }) {
        if (!isLocal(request) && !receivesEverything((await gate.identify(request, reply)).role)) {
          throw new ForbiddenError("forbidden: /metrics covers every badge, and is for staff and feed logins");
        }
        return scrape();
      },
    }),
  ];
}

/** A proxy on this machine connects from loopback too, and says so in a header. */
function isLocal({ ip, headers }: FastifyRequest): boolean {
  return isLoopback(ip) && headers.forwarded === undefined && headers["x-forwarded-for"] === undefined;
}
