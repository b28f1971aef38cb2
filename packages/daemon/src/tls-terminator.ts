import { once } from "node:events";
import { connect } from "node:net";
import { createServer, type Server, type TLSSocket } from "node:tls";
import type { Port } from "@quoteguard/config/daemon-config";
import { bind, SERVER_OPTIONS } from "@quoteguard/feed-adapter/ports/listener";
import type { PortLimits } from "@quoteguard/feed-adapter/ports/session";

/** Heartbeats flow all the time, so a connection that is still for this long has stopped reading. */
const STALL_MS = 30_000;
const CLOSE_GRACE_MS = 1000;

/** Decrypts on a thread of its own, because the notifier writes plain bytes straight to a descriptor. */
export class TlsTerminator {
  private readonly servers: Server[] = [];
  private readonly peers = new Set<TLSSocket>();

  /** Passes each connection of the port on to the Unix socket at `path`. Returns the port's address. */
  listen(name: string, port: Port, path: string, limits: PortLimits): Promise<string> {
    const options = { ...SERVER_OPTIONS, ...port.tls, handshakeTimeout: limits.loginTimeoutMs };
    const server = createServer(options, (peer) => this.forward(peer, path, STALL_MS + limits.loginTimeoutMs));
    // Above the stated limit, so that those beyond it are told why, and still a bound on unfinished handshakes.
    server.maxConnections = limits.connections * 2 + 16;
    server.on("tlsClientError", (_, peer) => peer.destroy()).on("error", () => {});
    this.servers.push(server);
    return bind(server, name, { host: port.host, port: port.port });
  }

  /** Resolves once the peers have had their last bytes. */
  async close(): Promise<void> {
    for (const server of this.servers) server.close();
    await Promise.allSettled([...this.peers].map((peer) => once(peer, "close")));
  }

  private forward(peer: TLSSocket, path: string, stallMs: number): void {
    const inner = connect({ path, allowHalfOpen: true });
    const dropPeerSoon = (): void => void setTimeout(() => peer.destroy(), CLOSE_GRACE_MS);
    this.peers.add(peer);
    inner.write(`${peer.remoteAddress ?? "unknown"}\n`);
    peer.pipe(inner).pipe(peer);
    inner.on("end", dropPeerSoon).on("error", dropPeerSoon);
    peer.setTimeout(stallMs, () => peer.destroy());
    peer.on("error", () => peer.destroy());
    peer.on("close", () => {
      this.peers.delete(peer);
      // Ended and not destroyed, so that the fills that were already decrypted still arrive.
      inner.unpipe().end().resume();
    });
  }
}
