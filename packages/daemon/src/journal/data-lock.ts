import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, constants, mkdirSync, openSync, statSync } from "node:fs";
import { createServer } from "node:net";
import { InputError } from "@quoteguard/core/model/input-error";

type Release = () => void;

/** Node has no name for this flag of macOS and the BSDs. */
const O_EXLOCK = 0x20;
const FLOCK_FOUND_IT_HELD = 1;

/**
 * Makes `dataDir` if need be, and keeps every other daemon out of it until the returned function is called. The locks
 * belong to the operating system, which lets go of them however the process ends, and they leave no file.
 */
export async function lockDataDir(dataDir: string): Promise<Release> {
  const releases: Release[] = [];
  const release = (): void => {
    for (const one of releases.splice(0)) one();
  };
  try {
    mkdirSync(dataDir, { recursive: true });
    if (process.platform === "linux") releases.push(flock(dataDir));
    if (process.platform === "linux" || process.platform === "win32") releases.push(await holdName(dataDir));
    else releases.push(openLocked(dataDir));
    return release;
  } catch (error) {
    release();
    const { code, message } = error as NodeJS.ErrnoException;
    const why =
      code === "EADDRINUSE" || code === "EAGAIN" ? "is in use by another daemon" : `cannot be used: ${message}`;
    throw new InputError(`dataDir ${dataDir} ${why}`, "dataDir");
  }
}

/**
 * Node cannot call flock(2), but a lock belongs to the open file, which a child shares. This one reaches across
 * containers with a common volume. Where there is no `flock` program, `holdName` is the only lock.
 */
function flock(dataDir: string): Release {
  const fd = openSync(dataDir, "r");
  const { status, stderr } = spawnSync("flock", ["-n", "3"], { stdio: ["ignore", "ignore", "pipe", fd] });
  if (status === FLOCK_FOUND_IT_HELD && stderr.length === 0) {
    closeSync(fd);
    throw Object.assign(new Error("locked"), { code: "EAGAIN" });
  }
  return () => closeSync(fd);
}

/** A socket with no file, named after the folder itself and not after a path to it. */
async function holdName(dataDir: string): Promise<Release> {
  const { dev, ino } = statSync(dataDir, { bigint: true });
  const namespace = process.platform === "linux" ? "\0" : "\\\\.\\pipe\\";
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(`${namespace}quoteguard-${dev}-${ino}`).unref(), "listening");
  return () => server.close();
}

function openLocked(dataDir: string): Release {
  const fd = openSync(dataDir, constants.O_RDONLY | constants.O_NONBLOCK | O_EXLOCK);
  return () => closeSync(fd);
}
