import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { startServe, tempDir } from "../serve/harness.ts";

const PRELOAD = fileURLToPath(new URL("strike.cjs", import.meta.url));

/** A daemon whose threads can be harmed, in the ways that strike.cjs lists. */
export async function startVictim(config = {}, dir = tempDir()) {
  const STRIKE = join(dir, "strike");
  const env = { STRIKE, NODE_OPTIONS: `--require ${JSON.stringify(PRELOAD)}` };
  const daemon = await startServe({ threads: { idle: "park" }, ...config }, { dir, env });
  return Object.assign(daemon, {
    strike(thread, how) {
      writeFileSync(`${STRIKE}.new`, `${thread} ${how}`);
      renameSync(`${STRIKE}.new`, STRIKE);
    },
    msSinceStrike: () => Date.now() - Number(readFileSync(`${STRIKE}.at`, "utf8")),
  });
}

export async function expectToEnd(victim, thread, how) {
  victim.strike(thread, how);
  expect(await victim.exited).toBeOneOf([1, "SIGKILL"]);
  expect(victim.stderr).toMatch(new RegExp(`the ${thread} thread (has stalled|stopped)`));
}
