import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { BASE_CONFIG, fill, runNode, startServe, tempDir, writeConfig } from "../../daemon/test/serve/harness.ts";

const SPINNING = { threads: { layout: "inline", idle: "spin" }, warmUp: true, watchdogMs: 60_000 };
const NEEDS_KOFFI = {
  "listen.shm": { listen: { ...BASE_CONFIG.listen, shm: "./shm" } },
  "journal.mapped": { journal: { mapped: true } },
};

/** A package manager that runs the tests may point `NODE_PATH` at the repository's own koffi. */
const env = { NODE_PATH: "" };

/** Returns the daemon, once it has purged and stopped. */
async function purgeWith(cli, config) {
  const daemon = await startServe(config, { cli, env });
  const engine = await daemon.login("engine");
  expect(await engine.sync(fill(101))).toMatchObject([{ type: "purge", reasons: ["volume"] }]);
  expect(await daemon.stop()).toBe(0);
  return daemon;
}

/** Runs the daemon that is installed in `project`, and removes koffi from there on the way. */
export async function serveWithAndWithoutKoffi(project) {
  const cli = join(project, "node_modules/quoteguard/dist/cli.js");
  const whole = await purgeWith(cli, Object.assign({}, SPINNING, ...Object.values(NEEDS_KOFFI)));
  expect(whole.ready.shm).toBe(join(whole.dir, "shm"));
  expect(whole.stderr).not.toMatch(/koffi|cannot be mapped/);

  rmSync(join(project, "node_modules/koffi"), { recursive: true });
  for (const [key, config] of Object.entries(NEEDS_KOFFI)) {
    const refused = runNode([cli, "serve", "--config", writeConfig(tempDir(), config)], { env });
    expect(await refused.exited).toBe(2);
    expect(refused.stderr).toContain(`${key} cannot be used: it needs the optional package koffi`);
  }
  expect((await purgeWith(cli, SPINNING)).stderr).toContain(
    "cannot poll its sockets: it needs the optional package koffi",
  );
}
