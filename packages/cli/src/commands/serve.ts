import type { Command } from "commander";
import { configPath, DEFAULT_CONFIG } from "../config-path.ts";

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
