import { once } from "node:events";
import { connect, createServer as createPlainServer, type Socket } from "node:net";
import { createServer, type Server, type TLSSocket } from "node:tls";
import type { Port } from "@quoteguard/config/daemon-config";
import { InputError } from "@quoteguard/core/model/input-error";
import { bind, SERVER_OPTIONS } from "@quoteguard/feed-adapter/ports/listener";
import type { PortLimits } from "@quoteguard/feed-adapter/ports/session";
import { connectTo, type Target } from "@quoteguard/feed-adapter/upstream/endpoint";
import { messageOf } from "@quoteguard/feed-adapter/upstream/reconnector";

/** Heartbeats flow all the time, so a connection that is still for this long has stopped reading. */
const STALL_MS = 30_000;
const CLOSE_GRACE_MS = 1000;

const MIN_DIAL_MS = 1000;

/**
 * Does all TLS on a thread of its own, because the notifier writes plain bytes straight to a descriptor, and because a
 * handshake takes milliseconds.
 */
export class TlsTerminator {
  private readonly servers: Server[] = [];
  private readonly peers = new Set<Socket>();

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

  /** Is answered once the thread runs. */
  ping(): void {}

  /**
   * Connects to a server, and once that is verified offers the connection to the first comer at the Unix socket `path`.
   * @throws InputError with the reason why it could not
   */
  dial(target: Target, path: string, timeoutMs: number): Promise<void> {
    return new Promise((resolve, reject) => {
      const offer = createPlainServer({ allowHalfOpen: true }, (inner) => {
        clearTimeout(timer);
        offer.close();
        this.join(server.setNoDelay(true), inner);
      });
      const server = connectTo(target, () => offer.listen(path, resolve));
      const timer = setTimeout(() => server.destroy(new Error("no answer")), Math.max(timeoutMs, MIN_DIAL_MS));
      offer.on("error", (error) => server.destroy(error));
      server.on("error", (error) => reject(new InputError(messageOf(error))));
      server.on("close", () => {
        clearTimeout(timer);
        offer.close();
        reject(new InputError("the server closed the connection"));
      });
    });
  }

  /** Resolves once the peers have had their last bytes. */
  async close(): Promise<void> {
    for (const server of this.servers) server.close();
    await Promise.allSettled([...this.peers].map((peer) => once(peer, "close")));
  }

  private forward(peer: TLSSocket, path: string, stallMs: number): void {
    const inner = connect({ path, allowHalfOpen: true });
    inner.write(`${peer.remoteAddress ?? "unknown"}\n`);
    peer.setTimeout(stallMs, () => peer.destroy());
    this.join(peer, inner);
  }

  private join(peer: Socket, inner: Socket): void {
    const dropPeerSoon = (): void => void setTimeout(() => peer.destroy(), CLOSE_GRACE_MS);
    this.peers.add(peer);
    peer.pipe(inner).pipe(peer);
    inner.on("end", dropPeerSoon).on("error", dropPeerSoon);
    peer.on("error", () => peer.destroy());
    peer.on("close", () => {
      this.peers.delete(peer);
      // Ended and not destroyed, so that the fills that were already decrypted still arrive.
      inner.unpipe().end().resume();
    });
  }
}
