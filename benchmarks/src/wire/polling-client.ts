import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Socket } from "node:net";
import type { Readable, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { compile } from "../support/compile.ts";

const PROGRAM = compile("polling-client");
const FIRST_DESCRIPTOR = 3;

/** As a rest: the client sleeps while it waits, and leaves its core to the other side. */
export const SLEEPING = -1;

export interface Step {
  to: Socket;
  message: Uint8Array | string;
  /** Bytes that show that it has been answered. Without them, the client goes straight on. */
  answer?: string;
  /** Before the message is sent. */
  restUs?: number;
}

/** Has `polling-client.c` play the steps, and resolves with the nanoseconds of each. Node must not read the sockets. */
export async function play(answers: Socket, steps: readonly Step[]): Promise<number[]> {
  const sockets = [...new Set([answers, ...steps.map(({ to }) => to)])];
  const script = steps.flatMap(({ to, message, answer = "", restUs = 0 }) => {
    const bytes = Buffer.from(message);
    const header = Int32Array.of(restUs, FIRST_DESCRIPTOR + sockets.indexOf(to), bytes.length, answer.length);
    return [Buffer.from(header.buffer), bytes, Buffer.from(answer, "latin1")];
  });
  const child = spawn(PROGRAM, [], { stdio: ["pipe", "pipe", "inherit", ...sockets] });
  (child.stdin as Writable).end(Buffer.concat(script));
  const [output, [code]] = await Promise.all([text(child.stdout as Readable), once(child, "exit")]);
  if (code !== 0) throw new Error("the polling client failed");
  return output.trimEnd().split("\n").map(Number);
}
