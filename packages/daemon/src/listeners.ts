import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import type { Server } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { MessageChannel, Worker } from "node:worker_threads";
import type { Port } from "@quoteguard/config/daemon-config";
import type { PortProtocol } from "@quoteguard/feed-adapter/ports/connection";
import type { Connections } from "@quoteguard/feed-adapter/ports/connections";
import { forwarded } from "@quoteguard/feed-adapter/ports/forwarded";
import { bind, createListener } from "@quoteguard/feed-adapter/ports/listener";
import { Caller } from "./calls.ts";
import type { TlsTerminator } from "./tls-terminator.ts";

/** The open ports of the feed thread. One with TLS is opened by the TLS thread, and reaches us by a Unix socket. */
export class Listeners {
  private readonly servers: Server[] = [];
  private tls: { thread: Caller<TlsTerminator>; folder: string } | undefined;

  constructor(
    private readonly connections: Connections,
    private readonly gauges: SharedArrayBuffer,
  ) {}

  /** Returns the address that the port got. */
  async open(protocol: PortProtocol, port: Port): Promise<string> {
    const server = createListener(port.tls ? forwarded(protocol) : protocol, this.connections);
    this.servers.push(server);
    if (port.tls === undefined) return bind(server, protocol.name, port);

    // Only this user may enter the folder, so nobody else can claim an address.
    this.tls ??= { thread: startTlsThread(this.gauges), folder: mkdtempSync(join(tmpdir(), "quoteguard-tls-")) };
    const path = join(this.tls.folder, protocol.name);
    await once(server.listen(path), "listening");
    return this.tls.thread.call("listen", protocol.name, port, path, this.connections.limits);
  }

  /** Accepts no more at once, and resolves when the last encrypted connection is gone. */
  async close(): Promise<void> {
    for (const server of this.servers) server.close();
    if (this.tls === undefined) return;
    rmSync(this.tls.folder, { recursive: true, force: true });
    await this.tls.thread.call("close");
  }
}

/** An error on it is not handled, so it ends the feed thread and with that the daemon. */
function startTlsThread(gauges: SharedArrayBuffer): Caller<TlsTerminator> {
  const { port1, port2 } = new MessageChannel();
  new Worker(new URL("./tls.thread.js", import.meta.url), {
    name: "tls",
    workerData: { port: port2, gauges },
    transferList: [port2],
  });
  return new Caller(port1);
}
