import { statSync } from "node:fs";
import { loadConfig } from "@quoteguard/config/config";
import { loadDaemonConfig, warningsOf } from "@quoteguard/config/daemon-config";
import { checkSystemNeeds } from "@quoteguard/config/system-needs";

const READABLE_BY_ALL = 0o004;

/** Checks a configuration as `serve` would, and opens neither a port nor the journal. */
export async function check(path: string): Promise<void> {
  const file = await loadConfig(path);
  const counts = (["logins", "badges", "groups"] as const).map(
    (key) => `${key}: ${Object.keys(file[key] ?? {}).length}`,
  );
  const hasLogins = Object.keys(file.logins ?? {}).length > 0;
  if (!hasLogins) checkSystemNeeds(file);
  const warnings = hasLogins ? warningsOf(await loadDaemonConfig(path)) : [];
  const hasPasswords = [file.logins, file.upstream, file.cluster && { cluster: file.cluster }]
    .flatMap((section) => Object.values(section ?? {}))
    .some(({ password }) => password !== undefined);
  if (hasPasswords && statSync(path).mode & READABLE_BY_ALL) {
    warnings.push("it holds passwords and every user can read it: use chmod 600, or passwordEnv");
  }
  for (const warning of warnings) console.error(`quoteguard: warning: ${path}: ${warning}`);
  console.log(`${path} is valid (${counts.join(", ")})${hasLogins ? "" : ". To serve, it also needs logins"}`);
}
