import { execFileSync, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { leaveOut } from "./figures.ts";

/** Builds `benchmarks/c/NAME.c`, and returns the program's path. Without a C compiler it ends the suite with no keys. */
export function compile(name: string): string {
  if (spawnSync("cc", ["--version"]).status !== 0) leaveOut("it needs a C compiler, as cc");
  const [source, program] = [`../c/${name}.c`, name].map((path) => fileURLToPath(new URL(path, import.meta.url)));
  execFileSync("cc", ["-std=c11", "-O2", "-Wall", "-Wextra", "-Werror", source, "-o", program], { stdio: "inherit" });
  return program;
}
