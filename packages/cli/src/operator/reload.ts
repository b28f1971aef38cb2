import { InputError } from "@quoteguard/core/model/input-error";
import type { ReloadReport } from "@quoteguard/protocols/admin/actions";
import { printable } from "../output/table.ts";
import { type ActOptions, reportShortfall } from "./act.ts";
import { AdminClient } from "./admin-client.ts";
import { findTarget } from "./target.ts";

export async function reload({ note, ...flags }: ActOptions): Promise<void> {
  const report = await askForReload(note, flags).catch((error: Error) => {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`not reloaded, and the old configuration stays in force:\n${error.message}`);
  });
  const { changes, needRestart, warnings } = report;
  const title =
    changes.length === 0 ? "Reloaded. Nothing in force has changed." : "Reloaded. These changes are in force:";
  console.log(
    flags.json ? JSON.stringify(report) : [title, ...changes.map((line) => `  ${printable(line)}`)].join("\n"),
  );
  const restart =
    needRestart.length > 0 ? [`changes under ${needRestart.join(", ")} take effect only after a restart`] : [];
  reportShortfall({ warnings: [...restart, ...warnings] });
}

async function askForReload(note: string | undefined, flags: ActOptions): Promise<ReloadReport> {
  return new AdminClient(await findTarget(flags)).post<ReloadReport>("reload", { note });
}
