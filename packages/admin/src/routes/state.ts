import type { StateQuery } from "@quoteguard/analysis/views/queries";
import { badgesSeenBy, type Login, ROLES, receivesEverything } from "@quoteguard/feed-adapter/ports/roles";
import { changedLimit, limitsInForce } from "@quoteguard/protocols/admin/limits";
import { orderProtection, participantStatus, phases } from "@quoteguard/protocols/admin/orders";
import { sessions as sessionList } from "@quoteguard/protocols/admin/sessions";
import {
  block,
  CLASS_STATES,
  classCounters,
  groupCounters,
  groupStatus,
  lock,
  pageOf,
  reentryRequest,
  thresholdSet,
} from "@quoteguard/protocols/admin/state";
import { overview, status } from "@quoteguard/protocols/admin/status";
import { z } from "zod";
import { isSeenBy, type Names } from "../names.ts";
import { Quota, WorkQueue } from "../quota.ts";
import { type Route, route, wholeParameter } from "../route.ts";
import type { SessionReader } from "../session-reader.ts";
import type { StateReader } from "../state-reader.ts";

const list = z.strictObject({
  search: z.string().max(200).optional().describe("Words, each of which must occur in one of an item's names"),
  offset: wholeParameter(0, 1e9).default(0),
  limit: wholeParameter(0, 1000).default(100),
});

const sharing = z.strictObject({
  maxAgeMs: wholeParameter(0, 60_000).default(0).describe("Accept an answer this old, which readers can share"),
});

const counterList = list.extend({
  badge: z.string().optional(),
  class: z.string().optional(),
  state: z.enum(CLASS_STATES).optional(),
  ...sharing.shape,
});

const place = z.strictObject({
  badge: z.string().optional().describe("A badge or a group; by default the badges that the file names"),
  class: z.string().default("*").describe("By default the badge's own set"),
});

const OVERSEERS = ROLES.filter(receivesEverything);

/** Each shows only the badges that the login may see. */
export function stateRoutes(state: StateReader, sessions: SessionReader, names: Names): Route[] {
  const questions = new WorkQueue(new Quota("questions waiting for the state", 32), 128);
  const get = <Output extends z.ZodType, Query extends object = StateQuery>(
    name: string,
    summary: string,
    [input, output]: [z.ZodType<Query>, Output],
    read: (query: Query & StateQuery, login: Login) => Promise<z.input<Output>>,
  ): Route =>
    route({
      method: "GET",
      path: `/api/${name}`,
      summary,
      input,
      output,
      failures: { 503: "The state cannot be read at present" },
      handle: ({ input: query, login }) =>
        questions.run(login, () => read({ ...query, badges: badgesSeenBy(login) }, login)),
    });

  return [
    get("status", "Health, feeds, the journal, latency and totals", [sharing, status], (query) => state.status(query)),
    get("counters", "Counters against limits as of now, nearest first", [counterList, pageOf(classCounters)], (query) =>
      state.askCurrent("counters", query),
    ),
    get(
      "group-counters",
      "Groups' counters against their limits, nearest first",
      [list, pageOf(groupCounters)],
      (query) => state.askCurrent("groupCounters", query),
    ),
    get("thresholds", "The sets of thresholds in force", [list, pageOf(thresholdSet)], (query) =>
      state.askCurrent("thresholds", query),
    ),
    get("limits", "The limits that differ from the file's, with who set them", [list, pageOf(changedLimit)], (query) =>
      state.askCurrent("limits", query),
    ),
    get(
      "limits-in-force",
      "The set that applies to a badge in a class",
      [place, limitsInForce],
      async (query, login) => {
        const badges =
          query.badge === undefined ? names.configuredBadges(login) : await names.badgesMeant(login, query.badge);
        return state.askCurrent(
          "limitsInForce",
          badges.filter((badge) => isSeenBy(login, badge)),
          query.class,
        );
      },
    ),
    get("sessions", "Who is connected to the engines' ports", [z.strictObject({}), sessionList], (_, login) =>
      sessions.read(login),
    ),
    get("groups", "Groups, with their Multi-Trigger settings and counts", [list, pageOf(groupStatus)], (query) =>
      state.askCurrent("groups", query),
    ),
    get("blocks", "Classes that await re-entry", [list, pageOf(block)], (query) => state.askCurrent("blocks", query)),
    get("locks", "Groups that await staff re-entry", [list, pageOf(lock)], (query) => state.askCurrent("locks", query)),
    get("requests", "Badges' pending requests for re-entry", [list, pageOf(reentryRequest)], (query) =>
      state.askCurrent("requests", query),
    ),
    get("phases", "Trading phases", [list, phases], (query) => state.askCurrent("phases", query)),
    get(
      "overview",
      "The status, a page of counters and the start of each other list",
      [counterList, overview],
      async (query, login) => ({ ...(await state.overview(query)), sessions: await sessions.read(login) }),
    ),
    ...[
      get(
        "participants",
        "Participants' counts, limits, blocks and requests",
        [list, pageOf(participantStatus)],
        (query) => state.askCurrent("participants", query),
      ),
      get("order-protection", "The exchange's order protections", [z.strictObject({}), orderProtection], (query) =>
        state.askCurrent("orderProtection", query),
      ),
    ].map((definition) => ({ ...definition, roles: OVERSEERS })),
  ];
}
