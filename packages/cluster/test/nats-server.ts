import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";

/** Debian's `nats-server` with JetStream, on loopback and a temporary folder. The benchmark uses it too. */
export class NatsServer {
  readonly url: string;
  private readonly dir: string = mkdtempSync(join(tmpdir(), "quoteguard-nats-"));
  private running: { child: ChildProcess; exited: Promise<unknown> } | undefined;

  constructor(
    readonly name: string,
    readonly port: number,
    private readonly args: string[],
  ) {
    this.url = `nats://127.0.0.1:${port}`;
  }

  /** After `kill` it comes back with what it had stored. */
  async start(): Promise<void> {
    const args = ["-a", "127.0.0.1", "-p", `${this.port}`, "-n", this.name, "-js", "-sd", this.dir, ...this.args];
    const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
    const child = spawn("nats-server", args, { env, stdio: ["ignore", "ignore", "pipe"] });
    await once(child, "spawn");
    this.running = { child, exited: once(child, "close") };
    await new Promise<void>((resolve, reject) => {
      let last = "";
      createInterface(child.stderr).on("line", (line) => {
        last = line;
        if (line.includes("Server is ready")) resolve();
      });
      child.on("close", () => reject(new Error(`nats-server ended: ${last}`)));
    });
  }

  async kill(): Promise<void> {
    this.running?.child.kill("SIGKILL");
    await this.running?.exited;
  }

  /** Kills it, and deletes all that it has stored. */
  async destroy(): Promise<void> {
    await this.kill();
    rmSync(this.dir, { recursive: true, force: true });
  }
}

/** Servers that are not yet started. Several form a cluster. */
export async function natsServers(count: number, args: string[] = []): Promise<NatsServer[]> {
  const ports = await freePorts(count * 2);
  const routes = ports.slice(count).map((port) => `nats://127.0.0.1:${port}`);
  return routes.map((route, index) => {
    const cluster = count === 1 ? [] : ["--cluster_name", "test", "--cluster", route, "--routes", routes.join()];
    return new NatsServer(`n${index}`, ports[index], [...cluster, ...args]);
  });
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}
