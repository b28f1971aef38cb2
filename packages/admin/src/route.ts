import { parseWith } from "@quoteguard/config/parse-with";
import { InputError } from "@quoteguard/core/model/input-error";
import type { RationedLog } from "@quoteguard/feed-adapter/ports/rationed-log";
import { ForbiddenError, type Login, ROLES, type Role } from "@quoteguard/feed-adapter/ports/roles";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { z } from "zod";
import type { Gate } from "./gate.ts";

export interface Call<Input> {
  input: Input;
  request: FastifyRequest;
  reply: FastifyReply;
}

interface Description<Input extends z.ZodType, Output extends z.ZodType> {
  method: "GET" | "POST" | "DELETE";
  /** With `:name` for a part that is in `input`. */
  path: string;
  summary: string;
  /** The JSON body of a POST; otherwise the path's parts and the query. */
  input?: Input;
  output: Output;
  /** Of the output, where it is not JSON. */
  mediaType?: string;
  /** What a status means here, beyond those that any route may give. */
  failures?: Record<number, string>;
}

type Answer<Output extends z.ZodType> = z.input<Output> | Promise<z.input<Output>>;

/** One definition serves to check a request, to type its handler and to describe it in OpenAPI. */
export interface Route extends Description<z.ZodType, z.ZodType> {
  /** Absent where no login is needed. */
  roles?: readonly Role[];
  handle(call: Call<never> & { login: Login }): unknown;
}

export function route<Output extends z.ZodType, Input extends z.ZodType = z.ZodUnknown>(
  definition: Description<Input, Output> & {
    roles?: readonly Role[];
    handle(call: Call<z.output<Input>> & { login: Login }): NoInfer<Answer<Output>>;
  },
): Route {
  return { roles: ROLES, ...definition };
}

/** A route that anyone who can reach the port may call. */
export function openRoute<Output extends z.ZodType, Input extends z.ZodType = z.ZodUnknown>(
  definition: Description<Input, Output> & { handle(call: Call<z.output<Input>>): NoInfer<Answer<Output>> },
): Route {
  return definition;
}

/** A whole number in a query or a path. */
export function wholeParameter(min: number, max: number): z.ZodCoercedNumber {
  const error = `expected a whole number from ${min} to ${max.toLocaleString("en-US")}`;
  return z.coerce.number({ error }).int({ error, abort: true }).min(min, { error }).max(max, { error });
}

/** `log` gets the actions that are refused here. Those that get further are logged where they are refused. */
export function addRoute(server: FastifyInstance, gate: Gate, log: RationedLog, definition: Route): void {
  const { method, path, roles, mediaType, handle } = definition;
  const logins = new WeakMap<FastifyRequest, Login>();
  const refuse = (login: Login | undefined, error: Error): never => {
    if (method === "POST" && login !== undefined) {
      log.log("warn", "action refused", { user: login.user, action: path.replace("/api/", ""), cause: error.message });
    }
    throw error;
  };
  server.route({
    method,
    url: path,
    exposeHeadRoute: mediaType !== "text/event-stream",
    // Before the body is read, so that a stranger's is never parsed.
    async onRequest(request: FastifyRequest, reply: FastifyReply): Promise<void> {
      if (roles === undefined) return;
      const login = await gate.identify(request, reply);
      if (!roles.includes(login.role)) {
        const message = `forbidden: the role ${login.role} may not use ${path}, which is for ${roles.join(", ")}`;
        refuse(login, new ForbiddenError(message));
      }
      logins.set(request, login);
    },
    async handler(request: FastifyRequest, reply: FastifyReply): Promise<unknown> {
      const login = logins.get(request);
      const input = await readInput(definition, request).catch((error: Error) => refuse(login, error));
      const output = await handle({ input: input as never, request, reply, login: login as Login });
      return reply.sent ? reply : reply.type(mediaType ?? "application/json").send(output);
    },
  });
}

async function readInput({ method, input }: Route, { body, query, params }: FastifyRequest): Promise<unknown> {
  if (input === undefined) return undefined;
  const raw = method === "POST" ? body : { ...(query as object), ...(params as object) };
  if (typeof raw !== "object" || raw === null || Array.isArray(raw))
    throw new InputError("expected a JSON object as the body");
  return parseWith(input, raw);
}
