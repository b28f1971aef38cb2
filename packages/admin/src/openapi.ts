import { failure } from "@quoteguard/protocols/admin/status";
import { z } from "zod";
import type { Route } from "./route.ts";

type JsonSchema = z.core.JSONSchema.BaseSchema;

const BAD_INPUT = { 400: "The input is not valid, and nothing has changed" };
const NO_ACCESS = {
  401: "No login, or a wrong one",
  403: "The role does not allow it",
  429: "Too many failed logins, or too many requests at once",
};

/** The OpenAPI 3.1 description of these routes. */
export function describeApi(routes: readonly Route[], version: string): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes) {
    const path = route.path.replace(/:(\w+)/g, "{$1}");
    paths[path] = { ...paths[path], [route.method.toLowerCase()]: describeRoute(route) };
  }
  return {
    openapi: "3.1.0",
    info: { title: "quoteguard admin API", version },
    paths,
    security: [{ basic: [] }, { session: [] }],
    components: {
      schemas: { Failure: toJsonSchema(failure) },
      securitySchemes: { basic: { type: "http", scheme: "basic" }, session: { type: "http", scheme: "bearer" } },
    },
  };
}

function describeRoute({ method, path, summary, roles, input, output, mediaType, failures }: Route): object {
  const refusals = Object.entries({ ...(input && BAD_INPUT), ...(roles && NO_ACCESS), ...failures });
  const refusal = content({ $ref: "#/components/schemas/Failure" });
  return {
    operationId: method.toLowerCase() + path.replace("/api", "").replace(/\W+(\w)/g, (_, first) => first.toUpperCase()),
    summary,
    ...(roles === undefined ? { security: [] } : { description: `Roles: ${roles.join(", ")}` }),
    ...(input && method === "POST" && { requestBody: { required: true, content: content(toJsonSchema(input)) } }),
    ...(input && method !== "POST" && { parameters: parametersOf(toJsonSchema(input), path) }),
    responses: {
      200: { description: "Done", content: content(toJsonSchema(output), mediaType) },
      ...Object.fromEntries(refusals.map(([status, description]) => [status, { description, content: refusal }])),
    },
  };
}

function parametersOf({ properties = {}, required = [] }: JsonSchema, path: string): object[] {
  return Object.entries(properties).map(([name, schema]) => ({
    name,
    in: path.includes(`:${name}`) ? "path" : "query",
    required: required.includes(name),
    description: (schema as JsonSchema).description,
    schema,
  }));
}

function content(schema: JsonSchema, mediaType = "application/json"): object {
  return { [mediaType]: { schema } };
}

/** The input form leaves objects open unless they are strict, as it should: later releases may add fields to answers. */
function toJsonSchema(schema: z.ZodType): JsonSchema {
  const { $schema, ...rest } = z.toJSONSchema(schema, { io: "input" });
  return rest;
}
