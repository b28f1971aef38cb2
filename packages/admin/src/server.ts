import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { Port } from "@quoteguard/config/daemon-config";
import { InputError, show } from "@quoteguard/core/model/input-error";
import type { Daemon } from "@quoteguard/daemon/daemon";
import { formatAddress, listenError } from "@quoteguard/feed-adapter/net/address";
import { ForbiddenError } from "@quoteguard/feed-adapter/ports/roles";
import { type FastifyInstance, type FastifyReply, type FastifyServerFactory, fastify } from "fastify";
import type { Logger } from "pino";
import { z } from "zod";
import manifest from "../../../package.json" with { type: "json" };
import { publishAddress } from "./address-file.ts";
import { checkHost, checkOrigin, SECURITY_HEADERS } from "./browser-guard.ts";
import { addConsole, CONSOLE_PATHS } from "./console-files.ts";
import { Gate } from "./gate.ts";
import { HttpError } from "./http-error.ts";
import { describeApi } from "./openapi.ts";
import { addRoute, type Route, route } from "./route.ts";
import { actionRoutes } from "./routes/actions.ts";
import { monitoringRoutes } from "./routes/monitoring.ts";
import { explainRoute, streamRoute } from "./routes/notifications.ts";
import { sessionRoutes } from "./routes/session.ts";
import { stateRoutes } from "./routes/state.ts";
import { StateReader } from "./state-reader.ts";
import { Streams } from "./streams.ts";

const MAX_BODY_BYTES = 16_384;
const MAX_CONNECTIONS = 512;
/** To send a whole request, and to send the next one on the same connection. */
const REQUEST_TIMEOUT_MS = 10_000;
const IDLE_TIMEOUT_MS = 30_000;
/** For requests that are under way when the daemon stops. */
const CLOSING_GRACE_MS = 1000;

const BODY_FAULTS: Readonly<Record<number, string>> = {
  400: "the body is not valid JSON",
  413: "the body is larger than 16 KiB, which is the limit",
  415: "expected a body of Content-Type application/json",
};

/** Opens the admin API and the console, and returns their address. They close with the daemon. */
export async function startAdmin(daemon: Daemon, port: Port): Promise<string> {
  const gate = new Gate(daemon.logins, daemon.log);
  const state = new StateReader(daemon);
  const streams = new Streams(daemon.history, daemon.heartbeats);
  const routes: Route[] = [
    ...stateRoutes(state),
    ...actionRoutes(daemon),
    streamRoute(daemon, gate, streams),
    explainRoute(daemon, state),
    ...sessionRoutes(gate),
    ...monitoringRoutes(daemon, gate, state),
    route({
      method: "GET",
      path: "/openapi.json",
      summary: "This description",
      output: z.unknown(),
      handle: () => describeApi(routes, manifest.version),
    }),
  ];

  const server = createApp(daemon, port);
  for (const definition of routes) addRoute(server, gate, definition);
  await addConsole(server);
  await server.ready();
  daemon.beforeClose(async () => {
    state.latency.close();
    streams.close();
    const closed = new Promise((resolve) => server.server.close(resolve));
    await Promise.race([closed, sleep(CLOSING_GRACE_MS, undefined, { ref: false })]);
    server.server.closeAllConnections();
  });
  await server.listen({ host: port.host, port: port.port }).catch((error: unknown) => {
    throw listenError("http", port, error);
  });
  const bound = server.server.address() as AddressInfo;
  const address = formatAddress({ host: bound.address, port: bound.port });
  if (port.port === 0) await publishAddress(daemon, address);
  return address;
}

function createApp(daemon: Daemon, port: Port): FastifyInstance {
  const server = fastify({ bodyLimit: MAX_BODY_BYTES, serverFactory: serverFor(port) });
  // Plain text is among what a page may send to another origin without asking first. JSON is not.
  server.removeContentTypeParser("text/plain");
  server.addHook("onRequest", async (request, reply) => {
    reply.headers(SECURITY_HEADERS);
    checkHost(request.headers, port, daemon.config.file.admin?.hosts ?? []);
    // A link from another site may lead to the console.
    if (!CONSOLE_PATHS.includes(request.routeOptions.url ?? "")) checkOrigin(request.headers);
  });
  server.setNotFoundHandler(({ method, url }) => {
    throw new HttpError(404, `there is no route ${method} ${show(url)}: /openapi.json lists them`);
  });
  server.setErrorHandler((error: Error, _, reply) => sendFailure(error, reply, daemon.log));
  return server;
}

function serverFor({ tls }: Port): FastifyServerFactory {
  const timeouts = {
    requestTimeout: REQUEST_TIMEOUT_MS,
    headersTimeout: REQUEST_TIMEOUT_MS,
    keepAliveTimeout: REQUEST_TIMEOUT_MS,
    connectionsCheckingInterval: 1000,
  };
  return (handler) => {
    const server = tls
      ? createTlsServer({ ...timeouts, ...tls, handshakeTimeout: REQUEST_TIMEOUT_MS }, handler)
      : createServer(timeouts, handler);
    server.maxConnections = MAX_CONNECTIONS;
    return server.setTimeout(IDLE_TIMEOUT_MS);
  };
}

function sendFailure(error: Error & { statusCode?: number }, reply: FastifyReply, log: Logger): void {
  const { message, statusCode = 500 } = error;
  if (error instanceof HttpError) reply.status(error.status).send({ message });
  else if (error instanceof ForbiddenError) reply.status(403).send({ message, field: error.field });
  else if (error instanceof InputError) reply.status(400).send({ message, field: error.field });
  else if (statusCode < 500) reply.status(statusCode).send({ message: BODY_FAULTS[statusCode] ?? message });
  else {
    log.error({ err: error }, "a request to the admin API failed");
    reply.status(500).send({ message: "internal fault: the daemon's log has the cause" });
  }
}
