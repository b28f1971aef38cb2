import { existsSync } from "node:fs";
import { InputError } from "@quoteguard/core/model/input-error";
export const DEFAULT_CONFIG = "quoteguard.yaml";

/** The file that was named, or else the one that `init` writes, if it is here. */
export function configAtHand(given: string | undefined): string | undefined {
  return given ?? (existsSync(DEFAULT_CONFIG) ? DEFAULT_CONFIG : undefined);
}

/** The file that was named, or the one that `init` writes. */
export function configPath(given: string | undefined): string {
  const path = given ?? DEFAULT_CONFIG;
  if (existsSync(path)) return path;
  const missing = given === undefined ? `no --config was given, and there is no ${path} here` : `${path}: no such file`;
  throw new InputError(`${missing}. Run \`quoteguard init\` to write a configuration with fresh passwords`);
}
