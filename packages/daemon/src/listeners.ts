import { once } from "node:events";
import type { Server } from "node:net";
import type { Port } from "@quoteguard/config/daemon-config";
import type { PortProtocol } from "@quoteguard/feed-adapter/ports/connection";
import type { Connections } from "@quoteguard/feed-adapter/ports/connections";
import { forwarded } from "@quoteguard/feed-adapter/ports/forwarded";
import { bind, createListener } from "@quoteguard/feed-adapter/ports/listener";
import { SHM_PORT } from "@quoteguard/feed-adapter/ports/shm/session";
import { listenInFolder } from "@quoteguard/feed-adapter/ports/shm/socket-file";
import type { TlsLink } from "./tls-link.ts";

/** The open ports of the feed thread. One with TLS is opened by the TLS thread, and reaches us by a Unix socket. */
export class Listeners {
  private readonly servers: Server[] = [];

  constructor(
    private readonly connections: Connections,
    private readonly tls: TlsLink,
  ) {}

  /** Returns the address that the port got. */
  async open(protocol: PortProtocol, port: Port): Promise<string> {
    const server = createListener(port.tls ? forwarded(protocol) : protocol, this.connections);
    this.servers.push(server);
    if (port.tls === undefined) return bind(server, protocol.name, port);

    const path = this.tls.pathFor(protocol.name);
    await once(server.listen(path), "listening");
    return this.tls.thread.call("listen", protocol.name, port, path, this.connections.limits);
  }

  /** Opens the shared-memory port, and returns its folder. */
  async openShm(folder: string): Promise<string> {
    const server = createListener(SHM_PORT, this.connections);
    this.servers.push(server);
    await listenInFolder(server, folder);
    return folder;
  }

  /** Accepts no more at once, and resolves when the last encrypted connection is gone. */
  async close(): Promise<void> {
    for (const server of this.servers) server.close();
    await this.tls.close();
  }
}
