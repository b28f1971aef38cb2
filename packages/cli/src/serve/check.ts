import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Config } from "@quoteguard/config/config";
import { NO_LOGINS, toDaemonConfig, warningsOf } from "@quoteguard/config/daemon-config";
import { loadSoundPart } from "@quoteguard/config/sound-part";
import { checkSystemNeeds } from "@quoteguard/config/system-needs";
import { InputError } from "@quoteguard/core/model/input-error";
import { foldName } from "@quoteguard/core/records/directory";

const READABLE_BY_ALL = 0o004;

/** Checks a configuration as `serve` would, and opens neither a port nor the journal. It reports every problem at once. */
export async function check(path: string): Promise<void> {
  const { config: file, problems, unsound } = await loadSoundPart(path);
  const hasLogins = Object.keys(file.logins ?? {}).length > 0;
  if (!hasLogins) checkSystemNeeds(file);
  const isForServe = hasLogins || unsound.some(([key]) => key === "logins");
  const [needs, warnings] = isForServe ? checkNeeds(file, path) : [[], []];
  if (problems.length + needs.length > 0) throw new InputError([...problems, ...needs].join("\n"));
  const hasPasswords = [file.logins, file.upstream, file.purgePorts, file.cluster && { cluster: file.cluster }]
    .flatMap((section) => Object.values(section ?? {}))
    .some(({ password }) => password !== undefined);
  if (hasPasswords && statSync(path).mode & READABLE_BY_ALL) {
    warnings.push("it holds passwords and every user can read it: use chmod 600, or passwordEnv");
  }
  for (const warning of warnings) console.error(`quoteguard: warning: ${path}: ${warning}`);
  console.log(`${path} is valid (${countsOf(file)})${hasLogins ? "" : ". To serve, it also needs logins"}`);
}

/** A badge counts even if only a group, a login or a feed names it. */
function countsOf({ logins = {}, badges = {}, groups = {}, upstream = {} }: Config): string {
  const members = [groups, logins, upstream].flatMap((section) =>
    Object.values(section).flatMap((each) => each.badges ?? []),
  );
  const named = new Set([...Object.keys(badges), ...members].map(foldName));
  return `logins: ${Object.keys(logins).length}, badges: ${named.size}, groups: ${Object.keys(groups).length}`;
}

/** What `serve` takes from beyond the file: variables, certificates and the machine. */
function checkNeeds(file: Config, path: string): [problems: string[], warnings: string[]] {
  try {
    return [[], warningsOf(toDaemonConfig(file, dirname(resolve(path))))];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The file has logins here, so they are missing only because their own problems have been reported.
    return [error.message.split("\n").flatMap((line) => (line === NO_LOGINS ? [] : `${path}: ${line}`)), []];
  }
}
