import { createInterface } from "node:readline";
import { printable } from "../output/table.ts";
import { AdminClient } from "./admin-client.ts";
import { notificationPrinter, type PrintFlags } from "./notification-printer.ts";
import { findTarget } from "./target.ts";
import { UnreachableError } from "./unreachable-error.ts";

export interface WatchOptions extends PrintFlags {
  types?: string;
  recent?: number;
  from?: number;
}

/** The stream has a heartbeat each second. */
const SILENCE_MS = 10_000;

/** Runs until a signal. If the stream ends or falls silent it fails, since a quiet screen would pass for a quiet market. */
export async function watch({ types, recent, from, ...flags }: WatchOptions): Promise<void> {
  const client = new AdminClient(await findTarget(flags));
  const print = await notificationPrinter(client, flags);
  const stream = await client.open("notifications", { types, recent, from });
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit());
  console.error(`quoteguard: watching ${client.target.url.host} as ${printable(client.target.user)}; Ctrl-C stops it`);

  let cause = "the connection was lost";
  let kind = "";
  let resume = "";
  const lines = createInterface({ input: stream });
  stream.on("close", () => lines.close());
  stream.setTimeout(SILENCE_MS, () => {
    cause = `no heartbeat came for ${SILENCE_MS / 1000} s`;
    stream.destroy();
  });
  lines.on("error", () => {});
  lines.on("line", (line) => {
    const [field, value] = line.split(/: (.*)/s);
    if (field === "" || field === "event") kind = value ?? "";
    else if (field === "id") resume = `. To miss nothing, go on with --from ${Number(value) + 1}`;
    else if (kind === "end") cause = JSON.parse(value).message;
    else if (kind === "") print(JSON.parse(value));
  });
  await new Promise((resolve) => lines.on("close", resolve));
  throw new UnreachableError(`the stream has ended: ${printable(cause)}${resume}`);
}
