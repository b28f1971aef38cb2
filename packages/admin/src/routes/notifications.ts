import type { OutgoingHttpHeaders } from "node:http";
import { finished } from "node:stream";
import { readWhole } from "@quoteguard/core/intake/fields";
import type { Explanation } from "@quoteguard/core/model/explanation";
import { InputError } from "@quoteguard/core/model/input-error";
import type { Settings } from "@quoteguard/core/model/settings";
import { type Login, ownsBadge, receivesEverything } from "@quoteguard/feed-adapter/ports/roles";
import { readDeliveries, withDeliveries } from "@quoteguard/feed-adapter/purge-ports/delivery-log";
import type { Sequenced } from "@quoteguard/protocols/admin/actions";
import { explanation } from "@quoteguard/protocols/admin/explanation";
import { z } from "zod";
import type { Gate } from "../gate.ts";
import { HttpError } from "../http-error.ts";
import { Quota, WorkQueue } from "../quota.ts";
import { receives } from "../receives.ts";
import { type Route, route, wholeParameter } from "../route.ts";
import { SharedAnswers } from "../shared-answers.ts";
import type { StateReader } from "../state-reader.ts";
import type { Streams } from "../streams.ts";

const MAX_SEQ = Number.MAX_SAFE_INTEGER;
const KEPT_EXPLANATIONS = 32;

const TYPES = [
  "purge",
  "reentry",
  "reject",
  "clearing",
  "order-accept",
  "order-reject",
  "order-block",
  "order-unblock",
];
const ANY_TYPE = `(${TYPES.join("|")})`;

const subscription = z.strictObject({
  from: wholeParameter(1, MAX_SEQ).optional().describe("The first seq wanted. A Last-Event-ID header overrides it"),
  recent: wholeParameter(0, 1000).default(0).describe("Without from: begin with up to this many recent ones"),
  types: z
    .string()
    .regex(new RegExp(`^${ANY_TYPE}(,${ANY_TYPE})*$`), `expected some of ${TYPES.join(",")}`)
    .optional()
    .describe("The types wanted, with commas between them; by default all"),
});

export function streamRoute(settings: () => Settings, gate: Gate, streams: Streams): Route {
  const quota = new Quota("streams", 32);
  return route({
    method: "GET",
    path: "/api/notifications",
    summary: "The login's notifications as server-sent events, with a heartbeat each second",
    input: subscription,
    output: z.string().optional(),
    mediaType: "text/event-stream",
    failures: { 410: "That seq is not kept" },
    handle({ input, login, request, reply }) {
      const types = input.types?.split(",");
      const wants = (notification: Sequenced): boolean =>
        (types?.includes(notification.type) ?? true) && receives(login, notification, settings());
      const lastId = request.headers["last-event-id"];
      const resumed = lastId ? readWhole("Last-Event-ID", lastId, 0, MAX_SEQ) + 1 : input.from;
      const from = resumed ?? streams.recent(input.recent, wants);
      const wanted = { user: login.user, from, wants, isStillValid: () => gate.isStillValid(login, request) };
      streams.requireKept(from);
      finished(reply.raw, quota.take(login));
      // The second header tells a proxy not to hold events back.
      reply.headers({ "content-type": "text/event-stream", "x-accel-buffering": "no" }).hijack();
      reply.raw.writeHead(200, reply.getHeaders() as OutgoingHttpHeaders).flushHeaders();
      streams.add(wanted, reply.raw);
      return undefined;
    },
  });
}

export function explainRoute(settings: () => Settings, state: Pick<StateReader, "ask">, dataDir: string): Route {
  const explanations = new SharedAnswers<Explanation>(KEPT_EXPLANATIONS);
  const queue = new WorkQueue(new Quota("explanations being worked out", 2), 4);
  return route({
    method: "GET",
    path: "/api/explain/:seq",
    summary: "Why a purge was sent: the executions behind it, and the arithmetic",
    input: z.strictObject({ seq: wholeParameter(1, MAX_SEQ) }),
    output: explanation,
    failures: { 404: "There is nothing to explain under that seq, or it is not the login's to see" },
    async handle({ input: { seq }, login }) {
      // What is not the login's looks the same as what is not there.
      const unknown = new HttpError(
        404,
        `seq ${seq} is no purge that this login may see, or is no longer in the journal`,
      );
      const found = await explanations
        .get(String(seq), Infinity, () => queue.run(login, () => state.ask("explain", seq)))
        .catch((error: Error) => {
          if (!(error instanceof InputError)) throw error;
          throw receivesEverything(login.role) ? new HttpError(404, error.message) : unknown;
        });
      if (!receives(login, found.notification, settings())) throw unknown;
      // These change after the purge, so they are not kept with the explanation. Health tells of a file that fails.
      const whole = withDeliveries(found, await readDeliveries(dataDir, seq).catch(() => []));
      return receivesEverything(login.role) ? whole : withOwnBadgesOnly(whole, login);
    },
  });
}

/** Other badges of the group may have caused a lock or its trip. Of what they did, only times and totals are told. */
function withOwnBadgesOnly({ cause, multiTrigger, window, ...rest }: Explanation, login: Login): Explanation {
  const isOwn = (badge: unknown): boolean => typeof badge !== "string" || ownsBadge(login, badge);
  const triggers = multiTrigger?.triggers.map((trigger) => (isOwn(trigger.badge) ? trigger : { time: trigger.time }));
  const executions = window?.executions.filter(({ badge }) => isOwn(badge)) ?? [];
  return {
    ...rest,
    window: window && { ...window, executions, omitted: window.omitted + window.executions.length - executions.length },
    cause: isOwn(cause.badge) ? cause : { event: cause.event, time: cause.time, type: cause.type },
    multiTrigger: multiTrigger && triggers && { ...multiTrigger, triggers },
  };
}
