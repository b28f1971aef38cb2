import { defineConfig } from "vitest/config";

const shared = { testTimeout: 60_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    // Threads and the command run from dist/, so every run builds first.
    globalSetup: "scripts/build-for-tests.mjs",
    maxWorkers: 2,
    projects: [
      { test: { ...shared, name: "unit", include: ["packages/*/test/**/*.test.ts"], exclude: ["**/*.peer.test.ts"] } },
      // These need programs from Debian, which .ci/run installs. They fail when a program is missing.
      { test: { ...shared, name: "peers", include: ["packages/*/test/**/*.peer.test.ts"] } },
    ],
  },
});
