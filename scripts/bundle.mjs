import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { enclose } from "./enclose.mjs";

export const root = fileURLToPath(new URL("..", import.meta.url));

const { dependencies, optionalDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

const CONSOLE = "packages/console/src/page";

export const nodeOptions = {
  absWorkingDir: root,
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20",
  external: Object.keys({ ...dependencies, ...optionalDependencies }),
  logLevel: "warning",
};

/** Every `NAME.thread.ts` under `folder`, as entry points that are written to `NAME.thread.js`. */
export function threadEntries(folder) {
  return readdirSync(join(root, folder), { recursive: true })
    .filter((file) => file.endsWith(".thread.ts"))
    .map((file) => ({ in: join(folder, file), out: basename(file, ".ts") }));
}

/** Writes the command, the library and the threads into `dist/`. */
export async function bundle() {
  rmSync(join(root, "dist"), { recursive: true, force: true });
  const sources = readdirSync(join(root, "packages"))
    .map((name) => join("packages", name, "src"))
    .filter((folder) => existsSync(join(root, folder)));
  await Promise.all([
    // Split, so that each command loads only the libraries that it needs.
    build({
      ...nodeOptions,
      entryPoints: ["packages/cli/src/cli.ts", "packages/cli/src/index.ts"],
      outdir: "dist",
      splitting: true,
    }),
    // One file each, so that no call on a hot thread crosses a module boundary.
    build({ ...nodeOptions, entryPoints: sources.flatMap(threadEntries), outdir: "dist", plugins: [enclose] }),
    // The tuning report's script and style, which `tune` puts inside the page.
    build({
      absWorkingDir: root,
      entryPoints: ["main.ts", "report.css"].map((file) => ({
        in: `packages/console/src/report/${file}`,
        out: "report",
      })),
      outdir: "dist",
      bundle: true,
      minify: true,
      logLevel: "warning",
    }),
    build({
      absWorkingDir: root,
      entryPoints: ["index.html", "icon.svg", "console.css", "console.ts"].map((file) => `${CONSOLE}/${file}`),
      outdir: "dist/console",
      loader: { ".html": "copy", ".svg": "copy" },
      bundle: true,
      minify: true,
      format: "esm",
      target: ["chrome120", "firefox124", "safari17.4"],
      banner: { js: "/*! Includes uPlot, Copyright (c) Leon Sorokin, under the MIT licence. */" },
      logLevel: "warning",
    }),
  ]);
}
