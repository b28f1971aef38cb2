import { InputError } from "@quoteguard/core/model/input-error";
import { resolvePassword } from "@quoteguard/feed-adapter/net/password";
import { loginMisfit } from "@quoteguard/feed-adapter/ports/sqf/fit";
import type { Config } from "./config.ts";
import { formatPath } from "./parse-with.ts";

/**
 * Throws an `InputError` if a login that is meant for SQF does not fit its fields: one with `sqf: true`, or a feed or a
 * market maker that has no other port. Where `listen.sqf` is written out, returns a warning for each other of those two.
 */
export function checkSqfLogins({ listen = {}, logins = {} }: Config): string[] {
  const warnings: string[] = [];
  for (const [user, settings] of Object.entries(logins)) {
    const path = formatPath(["logins", user]);
    const misfit = loginMisfit(user, resolvePassword(settings, path) as string, settings);
    const isLikely = listen.sqf !== false && (settings.role === "feed" || settings.role === "market-maker");
    if (misfit === undefined || settings.sqf === false) continue;
    const message = `${path} cannot use the SQF port: ${misfit}`;
    if (settings.sqf || (isLikely && listen.lines === false)) throw new InputError(message, path);
    if (isLikely && listen.sqf !== undefined) warnings.push(`${message}. Set sqf: false on it if that is meant`);
  }
  return warnings;
}
