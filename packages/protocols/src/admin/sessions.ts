import { z } from "zod";
import { pageOf } from "./state.ts";

/** What the admin API says of those who are connected to the engines' ports. */

const portSession = z.object({
  user: z.string(),
  role: z.string(),
  port: z.string().describe("Its key under listen"),
  peer: z.string(),
  since: z.string().describe("RFC 3339 in UTC"),
  hearsPurges: z
    .boolean()
    .describe("False for staff, clearing firms, and SQF sessions whose subscription leaves them out"),
  quotes: z.array(z.string()).describe("The badges that it has quoted for"),
});
export type PortSession = z.infer<typeof portSession>;

export const sessions = pageOf(portSession).extend({
  listeners: z.number().describe("How many of them hear purges, with the purge ports that are up"),
  withoutFills: z.array(z.string()).describe("Badges that are quoted while no source of their fills is connected"),
});
export type Sessions = z.infer<typeof sessions>;
