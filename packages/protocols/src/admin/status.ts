import { z } from "zod";
import { ACTION_TYPES } from "./actions.ts";
import { changedLimit } from "./limits.ts";
import { participantStatus, phases } from "./orders.ts";
import { purgePortStatus } from "./purge-ports.ts";
import { sessions } from "./sessions.ts";
import {
  block,
  classCounters,
  groupCounters,
  groupStatus,
  lock,
  pageOf,
  reentryRequest,
  summary,
  time,
} from "./state.ts";

/** What the admin API says of the daemon itself, and of the login that asks. */

export const identity = z.object({
  user: z.string(),
  role: z.enum(["feed", "market-maker", "staff", "clearing"]),
  badges: z.array(z.string()).nullable().describe("The badges that it may see; null for all"),
  actions: z.array(z.enum(ACTION_TYPES)).describe("The actions that its role may send"),
});
export type Identity = z.infer<typeof identity>;

export const credentials = z.strictObject({ user: z.string(), password: z.string() });

export const session = identity.extend({ token: z.string().describe("Send it as Authorization: Bearer TOKEN") });
export type Session = z.infer<typeof session>;

export const failure = z.object({
  message: z.string(),
  field: z.string().optional().describe("The field that is at fault, where there is one"),
});

export const health = z.object({
  healthy: z.boolean(),
  problems: z.array(z.object({ name: z.string(), message: z.string() })),
});
export type Health = z.infer<typeof health>;

const latency = z
  .object({ count: z.number(), p50: z.number(), p99: z.number(), p999: z.number(), max: z.number() })
  .describe("Microseconds from reading an execution to its decision, over the last minute");

export const latencyPoint = z.object({
  time: z.number().describe("Unix seconds at the end of the interval"),
  executions: z.number().describe("A second"),
  p50: z.number().nullable().describe("Microseconds; null without an execution"),
  p99: z.number().nullable(),
});
export type LatencyPoint = z.infer<typeof latencyPoint>;

const totals = z.object({
  events: z.number(),
  notifications: z.number(),
  executions: z.number(),
  lateExecutions: z.number(),
  duplicateExecutions: z.number(),
  unknownQuoteExecutions: z.number(),
  executionsWithoutPrice: z.number(),
  executionsWithoutGreeks: z.number(),
  quotes: z.number(),
  rejectedQuotes: z.number(),
  trips: z.number(),
  groupTrips: z.number(),
  staleTrips: z.number(),
  locks: z.number(),
  purges: z.record(z.string(), z.number()).describe("By reason"),
  orders: z.number(),
  orderCancels: z.number(),
  orderFills: z.number(),
  orderBlocks: z.number(),
  rejectedOrders: z.record(z.string(), z.number()).describe("By reason"),
});

const clusterMember = z.object({
  node: z.string(),
  state: z
    .enum(["up", "silent", "connecting", "cut-off"])
    .describe("Another daemon is up, or silent after three seconds unheard"),
  lag: z.number().describe("Entries of the stream that it had not taken in when it was last heard"),
  unsent: z.number().describe("Its own entries that were not yet in the stream"),
  heardMsAgo: z.number(),
  skewMs: z.number().describe("How far its clock is ahead of this daemon's, less the time that a message takes"),
  sameSettings: z.boolean().describe("Whether its file has the same groups and Multi-Trigger settings"),
  splitClasses: z
    .number()
    .describe(
      "Classes in which both it and this daemon count toward one group's thresholds, so that neither sees the sum",
    ),
});
export type ClusterMember = z.infer<typeof clusterMember>;

const clusterStatus = z.object({
  node: z.string(),
  state: z.enum(["connecting", "up", "cut-off"]),
  position: z.number().describe("Entries of the stream that this daemon has taken in"),
  unsent: z.number(),
  members: z.array(clusterMember).describe("This daemon first"),
});
export type ClusterStatus = z.infer<typeof clusterStatus>;

export const status = health.extend({
  version: z.string(),
  time,
  timeZone: z.string(),
  uptimeMs: z.number(),
  stale: z.boolean().describe("The state lacks events that the journal could not take, so it is out of date"),
  classes: summary,
  orderBlocks: z
    .object({ participants: z.number(), requests: z.number() })
    .describe("Participants that are blocked, and those of them that have asked for re-entry"),
  feeds: z.array(z.object({ name: z.string(), state: z.enum(["connecting", "up", "lost"]) })),
  purgePorts: z.array(purgePortStatus),
  cluster: clusterStatus.nullable().describe("Null for a daemon on its own"),
  journal: z.object({ healthy: z.boolean(), segments: z.number(), bytes: z.number().describe("Of its segments") }),
  latency,
  totals: totals.nullable().describe("Of all badges, so null for a login that sees only some"),
});
export type Status = z.infer<typeof status>;

export const overview = z.object({
  status,
  counters: pageOf(classCounters),
  groupCounters: pageOf(groupCounters),
  groups: pageOf(groupStatus),
  blocks: pageOf(block),
  locks: pageOf(lock),
  requests: pageOf(reentryRequest),
  participants: pageOf(participantStatus).describe("Empty for a login that may not see them"),
  blockedParticipants: pageOf(participantStatus),
  phases,
  limits: pageOf(changedLimit),
  sessions,
  latency: z.array(latencyPoint),
});
export type Overview = z.infer<typeof overview>;
