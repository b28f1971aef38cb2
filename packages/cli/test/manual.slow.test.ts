import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { brief, FILLER_BADGE, filler, untilSnapshot } from "../../daemon/test/faults/support.ts";
import { CLI, fill, fromLines, startServe, tempDir } from "../../daemon/test/serve/harness.ts";
import { blocksOf, ROOT, readPage, rowsOf, sectionOf } from "./manual.ts";
import { listCommands } from "./surface.ts";

test("the list of commands has every command and flag, and no other", { timeout: 180_000 }, async () => {
  const page = readPage("docs/commands.md");
  const connection = rowsOf(sectionOf(page, "Finding the daemon"))
    .flat(2)
    .filter((code) => code.startsWith("--"));
  const listedIn = (section, shared) =>
    rowsOf(sectionOf(page, section).split(/^### /m)[0]).flatMap(([[usage], , flags]) => {
      const command = usage?.match(/^[a-z]+( [a-z]+)?/)[0];
      return command ? [command, ...[...flags, ...shared].map((flag) => `${command} ${flag.split(" ")[0]}`)] : [];
    });
  const listed = [
    ...listedIn("Set up and run", []),
    ...listedIn("Act on a running daemon", [...connection, "--json"]),
    ...listedIn("Study and measure", []),
  ];
  const real = (await listCommands(CLI)).filter((line) => !/(^| )(-\w|--help|--version|--config)$/.test(line));
  expect(new Set([...listed, "journal"])).toEqual(new Set(real));
});

/** Runs the commands of a section of the runbook, as if the checkout were installed globally. */
function runbookIn(dir, variables) {
  const prefix = tempDir();
  for (const folder of ["bin", "lib/node_modules"]) mkdirSync(join(prefix, folder), { recursive: true });
  symlinkSync(ROOT, join(prefix, "lib/node_modules/quoteguard"));
  writeFileSync(join(prefix, "bin/quoteguard"), `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`, {
    mode: 0o755,
  });
  const env = { ...process.env, ...variables, npm_config_prefix: prefix, PATH: `${prefix}/bin:${process.env.PATH}` };
  return (title) => {
    const [{ text }] = blocksOf(sectionOf(readPage("docs/runbook.md"), title));
    return promisify(execFile)("bash", ["-ec", text], { cwd: dir, env });
  };
}

// The segments are small, so that they change and are removed while the copy is made.
test.each([false, true])("a backup under load is restored, with mapped: %s", { timeout: 180_000 }, async (mapped) => {
  const config = { badges: FILLER_BADGE, journal: { segmentBytes: 65_536, retainBytes: 1_048_576, mapped } };
  const daemon = await startServe(config);
  const { dir, dataDir } = daemon;
  const follow = runbookIn(dir, { DATA: dataDir, BACKUP: join(tempDir(), "backup") });
  const [engine, ops] = [await daemon.login("engine"), await daemon.login("ops")];
  await ops.sync({ type: "thresholds", badge: "MM03", class: "*", periodMs: 30_000, volume: 7 });
  await untilSnapshot(daemon, engine);
  const [locked] = await ops.sync({ type: "kill", group: "ACME" });

  let isCopying = true;
  const backup = follow("Backup").finally(() => {
    isCopying = false;
  });
  const load = async () => {
    while (isCopying) await engine.sync(...filler(10));
  };
  await Promise.all([backup, load()]);
  await ops.sync({ type: "staff-reenter", group: "ACME" });
  expect(await daemon.stop()).toBe(0);

  await follow("Keep the journal for audit");
  expect(fromLines(readFileSync(join(dir, "notifications.jsonl"), "utf8"))).toContainEqual(locked);

  await follow("Restore");
  const restored = await (await startServe(config, { dir })).login("engine");
  expect(restored.accepted.locks.map(({ badge }) => badge)).toEqual(["MM01", "MM02"]);
  expect(restored.accepted.blocks).toContainEqual({ badge: "MM03", class: "*", needs: "reentry" });
  const answers = await restored.sync({ type: "reenter", badge: "MM03", class: "*" }, fill(8, { badge: "MM03" }));
  expect(brief(answers)).toEqual(["reentry MM03", "purge MM03 volume"]);
});
