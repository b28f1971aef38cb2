import { mkdtempSync, rmSync } from "node:fs";
import { Socket, type SocketConstructorOpts } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { MessageChannel, Worker } from "node:worker_threads";
import type { Dialer, Endpoint } from "@quoteguard/feed-adapter/upstream/endpoint";
import { Caller } from "./calls.ts";
import type { TlsTerminator } from "./tls-terminator.ts";

/** The feed thread's end of the TLS thread, which starts on first use. Plain bytes pass between them by Unix sockets. */
export class TlsLink {
  private running: { thread: Caller<TlsTerminator>; folder: string } | undefined;
  private dialled = 0;

  constructor(private readonly gauges: SharedArrayBuffer) {}

  get thread(): Caller<TlsTerminator> {
    return this.start().thread;
  }

  /** A place for a Unix socket. Only this user may enter its folder, so nobody else can claim an address. */
  pathFor(name: string): string {
    return join(this.start().folder, name);
  }

  /** Reaches an endpoint that has TLS through the TLS thread, so that no handshake holds up a purge. */
  dialerFor(endpoint: Endpoint, timeoutMs: number): Dialer {
    if (endpoint.target.tls === undefined) return endpoint;
    return {
      connect: (onread, connected) => {
        const socket = new Socket({ onread } as SocketConstructorOpts);
        const path = this.pathFor(String(this.dialled++));
        this.thread.call("dial", endpoint.target, path, timeoutMs).then(
          () => socket.destroyed || socket.connect(path, connected),
          (error: Error) => socket.destroy(error),
        );
        return socket;
      },
    };
  }

  /** Resolves when the last encrypted connection is gone. */
  async close(): Promise<void> {
    if (this.running === undefined) return;
    rmSync(this.running.folder, { recursive: true, force: true });
    await this.running.thread.call("close");
  }

  private start(): { thread: Caller<TlsTerminator>; folder: string } {
    this.running ??= { thread: startTlsThread(this.gauges), folder: mkdtempSync(join(tmpdir(), "quoteguard-tls-")) };
    return this.running;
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
