import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { Config } from "@quoteguard/config/config";
import type { Port } from "@quoteguard/config/daemon-config";
import { InputError, show } from "@quoteguard/core/model/input-error";
import type { Control } from "@quoteguard/daemon/control";
import type { Reloader } from "@quoteguard/daemon/reload/reloader";
import { formatAddress, listenError } from "@quoteguard/feed-adapter/net/address";
import type { Logins } from "@quoteguard/feed-adapter/ports/logins";
import { RationedLog } from "@quoteguard/feed-adapter/ports/rationed-log";
import { ForbiddenError } from "@quoteguard/feed-adapter/ports/roles";
import type { HistoryReader } from "@quoteguard/purge-notifier/history";
import { type FastifyInstance, type FastifyReply, type FastifyServerFactory, fastify } from "fastify";
import type { Logger } from "pino";
import { z } from "zod";
import manifest from "../../../package.json" with { type: "json" };
import { type AddressOwner, publishAddress } from "./address-file.ts";
import { checkHost, checkOrigin, SECURITY_HEADERS } from "./browser-guard.ts";
import { addConsole, CONSOLE_PATHS } from "./console-files.ts";
import { Gate } from "./gate.ts";
import { HttpError } from "./http-error.ts";
import { type MeasuredDaemon, scrape } from "./metrics.ts";
import { Names } from "./names.ts";
import { describeApi } from "./openapi.ts";
import { Operator, type UnheardBadges } from "./operator.ts";
import { Places } from "./places.ts";
import { addRoute, type Route, route } from "./route.ts";
import { actionRoutes, reloadRoute } from "./routes/actions.ts";
import { monitoringRoutes } from "./routes/monitoring.ts";
import { explainRoute, streamRoute } from "./routes/notifications.ts";
import { sessionRoutes } from "./routes/session.ts";
import { stateRoutes } from "./routes/state.ts";
import { type ListenerCount, SessionReader } from "./session-reader.ts";
import { type ObservedDaemon, StateReader } from "./state-reader.ts";
import { Streams } from "./streams.ts";

const MAX_BODY_BYTES = 16_384;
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

/** All that the admin API needs of the daemon. Each of its parts is handed only its own share. */
export type AdminHost = AddressOwner &
  MeasuredDaemon &
  ObservedDaemon & {
    readonly config: { file: Config };
    readonly control: Pick<Control, "submit" | "sessions" | "groups">;
    readonly history: HistoryReader;
    readonly listeners: ListenerCount & UnheardBadges;
    readonly log: Logger;
    readonly logins: Logins;
    readonly reloader: Pick<Reloader, "reload">;
  };

/** Opens the admin API and the console, and returns their address. They close with the daemon. */
export async function startAdmin(daemon: AdminHost, port: Port): Promise<string> {
  const { control, listeners, logins, health } = daemon;
  const settings = (): Config => daemon.config.file;
  const log = new RationedLog((level, message, fields) => daemon.log[level](fields ?? {}, message));
  const places = new Places();
  const gate = new Gate(logins, places, log);
  const state = new StateReader(daemon);
  const names = new Names(settings, state);
  const sessions = new SessionReader({
    connected: () => control.sessions(),
    listeners,
    config: settings,
    feeds: () => health.feeds,
  });
  const streams = new Streams(daemon.history, daemon.heartbeats);
  const routes: Route[] = [
    ...stateRoutes(state, sessions, names),
    ...actionRoutes(new Operator({ control, names, listeners, state, settings })),
    reloadRoute(daemon.reloader),
    streamRoute(settings, gate, streams),
    explainRoute(settings, state, daemon.config.dataDir),
    ...sessionRoutes(gate),
    ...monitoringRoutes(gate, state, () => scrape(daemon, state, sessions)),
    route({
      method: "GET",
      path: "/openapi.json",
      summary: "This description",
      output: z.unknown(),
      handle: () => describeApi(routes, manifest.version),
    }),
  ];

  const server = createApp(port, () => settings().admin?.hosts ?? [], daemon.log);
  server.server.on("connection", (socket) => places.add(socket));
  for (const definition of routes) addRoute(server, gate, log, definition);
  await addConsole(server);
  await server.ready();
  daemon.beforeClose(async () => {
    state.latency.close();
    streams.close();
    log.endPeriod();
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

function createApp(port: Port, hosts: () => string[], log: Logger): FastifyInstance {
  const server = fastify({ bodyLimit: MAX_BODY_BYTES, serverFactory: serverFor(port) });
  // Plain text is among what a page may send to another origin without asking first. JSON is not.
  server.removeContentTypeParser("text/plain");
  server.addHook("onRequest", async (request, reply) => {
    reply.headers(SECURITY_HEADERS);
    checkHost(request.headers, port, hosts());
    // A link from another site may lead to the console.
    if (!CONSOLE_PATHS.includes(request.routeOptions.url ?? "")) checkOrigin(request.headers);
  });
  server.setNotFoundHandler(({ method, url }) => {
    throw new HttpError(404, `there is no route ${method} ${show(url)}: /openapi.json lists them`);
  });
  server.setErrorHandler((error: Error, _, reply) => sendFailure(error, reply, log));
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
