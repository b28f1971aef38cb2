import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fill, runCli, until } from "../serve/harness.ts";

export const reenter = (badge = "MM01") => ({ type: "reenter", badge, class: "*" });

/** A notification in a few words, such as `purge MM01 volume`. */
export const brief = (messages) =>
  messages.map(({ type, badge, participant, group, reasons, reason, notice }) =>
    [type, badge ?? participant ?? group, reasons?.join() ?? reason ?? notice].filter(Boolean).join(" "),
  );

export const journalFiles = ({ dataDir }, ending = "") =>
  readdirSync(join(dataDir, "journal"))
    .filter((name) => name.endsWith(ending))
    .sort()
    .map((name) => join(dataDir, "journal", name));

/** The name and content of every file in `dataDir`. */
export const fingerprint = ({ dataDir }) =>
  readdirSync(dataDir, { recursive: true })
    .filter((name) => statSync(join(dataDir, name)).isFile())
    .map((name) => [
      name,
      createHash("sha256")
        .update(readFileSync(join(dataDir, name)))
        .digest("hex"),
    ]);

let fillers = 0;

/** Fills that trip nothing, each for a badge whose limit is far off. */
export const filler = (count) => Array.from({ length: count }, () => fill(1, { badge: "FILL", id: `F${++fillers}` }));
export const FILLER_BADGE = { FILL: { thresholds: { periodMs: 1, volume: 1e9 } } };

/** Sends fills until there is a snapshot of all that came before. */
export async function untilSnapshot(daemon, engine) {
  const segment = journalFiles(daemon, ".journal").at(-1);
  const covers = (snapshot) => snapshot.replace("snapshot", "journal") > segment;
  await until(async () => {
    await engine.sync(...filler(50));
    return journalFiles(daemon, ".snapshot").some(covers);
  });
}

/** `journal verify` decides every event again, and compares each snapshot with the state that led up to it. */
export async function verify({ dataDir }) {
  const { code, stdout, stderr } = await runCli(["journal", "verify", dataDir, "--format", "json"]);
  if (code !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

export const healthOf = async ({ ready }) => (await fetch(`http://${ready.http}/healthz`)).status;

export const logged = (daemon, pattern) => until(() => daemon.logs().find(({ msg }) => pattern.test(msg)));
