import { existsSync } from "node:fs";
import { InputError } from "@quoteguard/core/input/input-error";
import type { Command } from "commander";

export const DEFAULT_CONFIG = "quoteguard.yaml";

/** The file that was named, or the one that `init` writes. */
export function configPath(given: string | undefined): string {
  const path = given ?? DEFAULT_CONFIG;
  if (existsSync(path)) return path;
  const missing = given === undefined ? `no --config was given, and there is no ${path} here` : `${path}: no such file`;
  throw new InputError(`${missing}. Run \`quoteguard init\` to write a configuration with fresh passwords`);
}

export function addServeCommands(program: Command): void {
  program
    .command("serve")
    .description("run the daemon: live fills in, purges out")
    .option("-c, --config <file>", `the configuration (default: ${DEFAULT_CONFIG})`)
    .action(async ({ config }: { config?: string }) => {
      const path = configPath(config);
      const { serve } = await import("../serve/serve.ts");
      await serve(path);
    });
}
