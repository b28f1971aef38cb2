import { readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { bundle, nodeOptions, root, threadEntries } from "./bundle.mjs";
import { enclose } from "./enclose.mjs";

const suites = readdirSync(join(root, "benchmarks/src/suites")).map((file) => ({
  in: join("benchmarks/src/suites", file),
  out: `${basename(file, ".ts")}.suite`,
}));
const packages = readdirSync(join(root, "packages")).map((name) => join("packages", name, "src"));

// Some suites start the built command. The others find the product's threads beside their own.
await bundle();
rmSync(join(root, "benchmarks/out"), { recursive: true, force: true });
const options = {
  ...nodeOptions,
  outdir: "benchmarks/out",
  external: [...nodeOptions.external, "tinybench", "ringbuf.js", "nodejs-order-book"],
};
await Promise.all([
  build({ ...options, entryPoints: [{ in: "benchmarks/src/run.ts", out: "run" }, ...suites] }),
  build({ ...options, entryPoints: ["benchmarks/src", ...packages].flatMap(threadEntries), plugins: [enclose] }),
]);
