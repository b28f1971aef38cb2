import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

// `npm pack` in a fresh clone, and a global install from git, run this script before the build tools are there.
if (!existsSync(`${root}node_modules/esbuild`)) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(global|prefix|dry_run)$/i.test(name)),
  );
  execSync("npm run --silent setup -- --ignore-scripts --prod=false", { cwd: root, env, stdio: ["ignore", 2, 2] });
}
await import("./build.mjs");
