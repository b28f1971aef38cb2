import { z } from "zod";
import { passwordShape, tlsSchema } from "./net.ts";
import { wholeNumber } from "./parts.ts";

const MAX_TIMEOUT_MS = 3_600_000;
const SERVER = /^(?:(?:nats|tls):\/\/)?(?:[\w.-]+|\[[\da-f:]+\])(?::\d{1,5})?$/i;

/** It is part of a subject. */
const token = z.string().regex(/^[\w-]{1,64}$/, "expected 1 to 64 letters, digits, _ and -");

export const clusterSchema = z
  .strictObject({
    servers: z.union([z.string().transform((server) => [server]), z.array(z.string())], "expected a list of addresses"),
    node: token,
    stream: token.default("quoteguard"),
    replicas: wholeNumber(1, 5).optional(),
    timeoutMs: wholeNumber(200, 60_000).default(2000),
    purgeAfterMs: wholeNumber(0, MAX_TIMEOUT_MS).optional(),
    user: z.string().min(1).optional(),
    ...passwordShape,
    credsFile: z.string().min(1).optional(),
    tls: tlsSchema.optional(),
  })
  .superRefine(({ servers, user, password, passwordEnv, credsFile }, context) => {
    // Said of the whole section, since an error about one value shows it, and an address may hold a password.
    const refuse = (message: string): void => context.addIssue({ code: "custom", message });
    if (servers.length === 0) refuse("expected at least one address in servers");
    for (const [index, server] of servers.entries()) {
      if (!SERVER.test(server))
        refuse(`expected servers[${index}] as nats://HOST:PORT, with no user or password in it`);
    }
    if (password !== undefined && passwordEnv !== undefined) refuse("expected password or passwordEnv, not both");
    if ((user === undefined) !== ((password ?? passwordEnv) === undefined))
      refuse("expected user together with password or passwordEnv");
    if (user !== undefined && credsFile !== undefined) refuse("expected user or credsFile, not both");
  });

export type ClusterSettings = z.output<typeof clusterSchema>;
