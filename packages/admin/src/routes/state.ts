import type { StateQuery } from "@quoteguard/analysis/views/queries";
import { badgesSeenBy, ROLES, receivesEverything } from "@quoteguard/feed-adapter/ports/roles";
import { orderProtection, participantStatus, phases } from "@quoteguard/protocols/admin/orders";
import {
  block,
  CLASS_STATES,
  classCounters,
  groupStatus,
  lock,
  pageOf,
  reentryRequest,
  thresholdSet,
} from "@quoteguard/protocols/admin/state";
import { overview, status } from "@quoteguard/protocols/admin/status";
import { z } from "zod";
import { type Route, route, wholeParameter } from "../route.ts";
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

const OVERSEERS = ROLES.filter(receivesEverything);

/** Each shows only the badges that the login may see. */
export function stateRoutes(state: StateReader): Route[] {
  const get = <Output extends z.ZodType>(
    name: string,
    summary: string,
    [input, output]: [z.ZodType<StateQuery>, Output],
    read: (query: StateQuery) => Promise<z.input<Output>>,
  ): Route =>
    route({
      method: "GET",
      path: `/api/${name}`,
      summary,
      input,
      output,
      failures: { 503: "The state cannot be read at present" },
      handle: ({ input: query, login }) => read({ ...query, badges: badgesSeenBy(login) }),
    });

  return [
    get("status", "Health, feeds, the journal, latency and totals", [sharing, status], (query) => state.status(query)),
    get("counters", "Counters against limits as of now, nearest first", [counterList, pageOf(classCounters)], (query) =>
      state.askCurrent("counters", query),
    ),
    get("thresholds", "The sets of thresholds in force", [list, pageOf(thresholdSet)], (query) =>
      state.askCurrent("thresholds", query),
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
      (query) => state.overview(query),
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
