import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

/** A test may use any file of any package, public or not. */
const alias = [
  { find: /^@quoteguard\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
  { find: /^@quoteguard\/([\w-]+)\/(.+)$/, replacement: `${packages}/$1/src/$2.ts` },
];

function project(name: string, include: string, exclude: string[] = []) {
  return {
    resolve: { alias },
    test: { name, include: [`packages/*/test/**/${include}`], exclude, testTimeout: 60_000, hookTimeout: 120_000 },
  };
}

export default defineConfig({
  test: {
    // Threads and the command run from dist/, so every run builds first.
    globalSetup: "scripts/build-for-tests.mjs",
    maxWorkers: 2,
    projects: [
      project("unit", "*.test.ts", ["**/*.slow.test.ts", "**/*.peer.test.ts"]),
      // These need only Node too, but wait for real time-outs or handle a large load.
      project("slow", "*.slow.test.ts"),
      // These need programs from Debian, which .ci/run installs. They fail when a program is missing.
      project("peers", "*.peer.test.ts"),
    ],
  },
});
