import { loadDaemonConfig } from "@quoteguard/config/daemon-config";
import type { Daemon } from "@quoteguard/daemon/daemon";
import { exitSoon, launch } from "./launch.ts";

const EXIT_FAULT = 1;
const EXIT_GRACE_MS = 200;

/** Runs the daemon as a process: the ready line, the signals and the exit code. */
export async function serve(configPath: string): Promise<void> {
  // Taken before the start, so that an early signal waits for it and does not kill the process.
  const stopSignal = new Promise<string>((resolve) => {
    for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, resolve);
  });
  const starting = loadDaemonConfig(configPath).then((config) => launch(config));
  // The reloader logs its own failures.
  process.on("SIGHUP", () => void starting.then(({ reloader }) => reloader.reload()).catch(() => {}));
  // Losing the reader of the log must not end the protection.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

  const daemon = await starting;
  console.log(JSON.stringify({ type: "ready", ...daemon.addresses }));
  daemon.log.info(daemon.addresses, "ready");
  void daemon.reloader.warnOfChangedLimits();
  void daemon.failure.then((error) => {
    daemon.log.fatal({ err: error }, "quotes are no longer protected: exiting");
    exitAfterFault(daemon);
  });
  daemon.log.info({ signal: await stopSignal }, "stopping");
  await daemon.close();
  daemon.log.info("stopped");
  exitSoon();
}

/** `process.exit` waits for every thread, and one that is stuck in a system call would keep the connections open. */
function exitAfterFault(daemon: Daemon): void {
  setTimeout(() => process.kill(process.pid, "SIGKILL"), EXIT_GRACE_MS);
  void daemon.close().then(() => process.exit(EXIT_FAULT));
}
