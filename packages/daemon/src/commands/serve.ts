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

  program
    .command("init")
    .description("write a commented configuration with fresh passwords")
    .argument("[file]", `where to write it (default: ${DEFAULT_CONFIG})`)
    .option("-c, --config <file>", "the same as the argument")
    .action(async (file: string | undefined, { config }: { config?: string }) => {
      const { init } = await import("../serve/init.ts");
      init(file ?? config ?? DEFAULT_CONFIG);
    });

  program
    .command("check")
    .description("check a configuration without starting the daemon")
    .argument("[file]", `the configuration (default: ${DEFAULT_CONFIG})`)
    .option("-c, --config <file>", "the same as the argument")
    .action(async (file: string | undefined, { config }: { config?: string }) => {
      const path = configPath(file ?? config);
      const { check } = await import("../serve/check.ts");
      await check(path);
    });
}
