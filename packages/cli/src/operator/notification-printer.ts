import type { Sequenced } from "@quoteguard/protocols/admin/actions";
import type { Status } from "@quoteguard/protocols/admin/status";
import { NotificationTable } from "../output/table.ts";
import type { AdminClient } from "./admin-client.ts";
import type { ConnectionFlags } from "./target.ts";

export interface PrintFlags extends ConnectionFlags {
  format?: "jsonl" | "table";
}

/** Prints each at once, as `replay` would: a table on a terminal, in the daemon's time zone, and otherwise JSON Lines. */
export async function notificationPrinter(
  client: AdminClient,
  { format, json }: PrintFlags,
): Promise<(notification: Sequenced) => void> {
  const { stdout } = process;
  // A reader such as `head` has seen enough.
  stdout.on("error", () => process.exit());
  if (json || (format ?? (stdout.isTTY ? "table" : "jsonl")) === "jsonl") {
    return (notification) => void stdout.write(`${JSON.stringify(notification)}\n`);
  }
  const { timeZone } = await client.get<Status>("status", { maxAgeMs: 60_000 });
  const table = new NotificationTable({ timeZone, colour: stdout.isTTY && stdout.hasColors() });
  return ({ seq: _seq, ...notification }) => void stdout.write(table.render(notification));
}
