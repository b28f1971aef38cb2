import { once } from "node:events";
import { writeSync } from "node:fs";
import { connect, type Socket } from "node:net";
import { watchGarbage } from "../support/garbage.ts";
import { descriptorOf } from "./sweeper.ts";

const MESSAGE = Buffer.alloc(51);

/**
 * The heap bytes that Node allocates for one read and one write: in the daemon's way, into a buffer that is used again and
 * straight to the descriptor, or in the usual way, with `data` events and `write`.
 */
export async function socketBytesPerMessage(
  echoPort: number,
  way: "daemon" | "usual",
  messages: number,
): Promise<number> {
  let left = 0;
  let done = (): void => {};
  const next = (): boolean => {
    if (left-- === 0) done();
    else if (way === "daemon") writeSync(descriptor, MESSAGE, 0, MESSAGE.length);
    else socket.write(MESSAGE);
    return true;
  };
  const onread = way === "daemon" ? { buffer: Buffer.alloc(4096), callback: next } : undefined;
  const socket: Socket = connect({ host: "127.0.0.1", port: echoPort, noDelay: true, onread }).on("data", next);
  await once(socket, "connect");
  const descriptor = descriptorOf(socket);
  const exchangeAll = (): Promise<void> =>
    new Promise((resolve) => {
      [left, done] = [messages, resolve];
      next();
    });
  await exchangeAll();
  const garbage = watchGarbage();
  await exchangeAll();
  socket.destroy();
  return garbage().bytes / messages;
}
