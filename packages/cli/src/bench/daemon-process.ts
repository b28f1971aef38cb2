import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Config } from "@quoteguard/config/config";
import type { PortName } from "@quoteguard/config/schemas/serve";

/** `quoteguard serve` in a process of its own, on free loopback ports and a temporary folder. */
export interface DaemonProcess {
  pid: number;
  configFile: string;
  /** `shm` is there only if the configuration opens it. */
  addresses: Record<PortName | "shm", string>;
  /** Of the logins `feed` and `staff`, which have those roles. */
  password: string;
  /** Rejects if the daemon ends before `stop`. */
  ended: Promise<never>;
  stop(): Promise<void>;
}

const LOG_TAIL_CHARACTERS = 2000;

export async function startDaemonProcess(
  cli: string,
  config: Config,
  env: NodeJS.ProcessEnv = {},
): Promise<DaemonProcess> {
  const folder = mkdtempSync(join(tmpdir(), "quoteguard-bench-"));
  const password = randomBytes(5).toString("hex");
  const listen = { lines: "127.0.0.1:0", sqf: "127.0.0.1:0", http: "127.0.0.1:0", ...config.listen };
  const logins = { ...config.logins, feed: { password, role: "feed" }, staff: { password, role: "staff" } };
  const file = join(folder, "config.json");
  writeFileSync(file, JSON.stringify({ ...config, listen, logins }));

  const child = spawn(process.execPath, [cli, "serve", "--config", file], { env: { ...process.env, ...env } });
  const clearAway = (): void => {
    child.kill("SIGKILL");
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };
  process.once("exit", clearAway);
  let log = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    log = (log + text).slice(-LOG_TAIL_CHARACTERS);
  });
  const closed = once(child, "close");
  const ended = closed.then(([code]) => Promise.reject(new Error(`the daemon ended with ${code}:\n${log}`)));
  const [ready] = await Promise.race([once(createInterface(child.stdout), "line"), ended]);
  return {
    pid: child.pid as number,
    configFile: file,
    addresses: JSON.parse(ready),
    password,
    ended,
    async stop(): Promise<void> {
      child.kill("SIGKILL");
      await closed;
      process.off("exit", clearAway);
      clearAway();
    },
  };
}
