import { once } from "node:events";
import { lstatSync, mkdirSync, rmSync } from "node:fs";
import { connect, type Server } from "node:net";
import { join } from "node:path";
import { InputError } from "@quoteguard/core/model/input-error";
import { SOCKET_NAME } from "@quoteguard/protocols/shm/layout";

/** Linux keeps no more of a socket's path, and Node would cut it short without a word. */
const MAX_PATH_BYTES = 107;

const refusal = (why: string): InputError => new InputError(`listen.shm: ${why}`, "listen.shm");

/** Throws `InputError` if the folder's name is too long to hold a socket. */
export function socketPathIn(folder: string): string {
  const path = join(folder, SOCKET_NAME);
  if (Buffer.byteLength(path) <= MAX_PATH_BYTES) return path;
  throw refusal(`${path} is longer than the ${MAX_PATH_BYTES} bytes that a socket's path may have`);
}

/** Listens in the folder, whose own permissions decide who may connect. Throws `InputError` if it cannot. */
export async function listenInFolder(server: Server, folder: string): Promise<void> {
  const path = socketPathIn(folder);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o750 });
    await removeIfAbandoned(path);
    await once(server.listen({ path, readableAll: true, writableAll: true }), "listening");
  } catch (error) {
    throw refusal(`cannot listen on ${path}: ${(error as Error).message}`);
  }
}

/** A daemon that was killed leaves its socket behind. */
async function removeIfAbandoned(path: string): Promise<void> {
  const found = lstatSync(path, { throwIfNoEntry: false });
  if (found === undefined) return;
  if (!found.isSocket()) throw new Error("it exists, and is not a socket");
  const probe = connect(path);
  const code = await once(probe, "connect").then(
    () => undefined,
    (error: NodeJS.ErrnoException) => error.code,
  );
  probe.destroy();
  if (code !== "ECONNREFUSED") throw new Error("another program listens there");
  rmSync(path);
}
