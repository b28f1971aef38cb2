import { once } from "node:events";
import { type AddressInfo, createServer, type Server } from "node:net";
import { type Address, formatAddress, listenError } from "../net/address.ts";
import type { PortProtocol } from "./connection.ts";
import type { Connections } from "./connections.ts";

const KEEP_ALIVE_MS = 5000;

export const SERVER_OPTIONS = {
  allowHalfOpen: true,
  noDelay: true,
  keepAlive: true,
  keepAliveInitialDelay: KEEP_ALIVE_MS,
} as const;

/** Returns the address that the server got. Throws `InputError` if `listen.NAME` cannot be had. */
export async function bind(server: Server, name: string, address: Address): Promise<string> {
  try {
    await once(server.listen(address), "listening");
  } catch (error) {
    throw listenError(name, address, error);
  }
  const bound = server.address() as AddressInfo;
  return formatAddress({ host: bound.address, port: bound.port });
}

/** A server that hands its sockets to `connections`. */
export function createListener(protocol: PortProtocol, connections: Connections): Server {
  const server = createServer({ ...SERVER_OPTIONS, pauseOnConnect: true }, (socket) => {
    connections.accept(
      protocol,
      socket,
      socket.remoteAddress ?? (typeof server.address() === "string" ? "local" : "unknown"),
    );
  });
  // Running out of descriptors, say, must not end the protection of those who are connected.
  return server.on("error", ({ message }) => {
    if (server.listening) connections.feed.reporter.log("error", "cannot accept", { port: protocol.name, message });
  });
}
