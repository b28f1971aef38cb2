import { existsSync, readFileSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { fill, quote, startServe, tempDir, until } from "../serve/harness.ts";
import { brief, journalFiles, logged, reenter } from "./support.ts";

const PRELOAD = fileURLToPath(new URL("fsync-spy.cjs", import.meta.url));

async function startSpiedOn(journal) {
  const dir = tempDir();
  const SPY = join(dir, "spy");
  const env = { SPY, NODE_OPTIONS: `--require ${JSON.stringify(PRELOAD)}` };
  const daemon = await startServe({ journal, watchdogMs: 10_000 }, { dir, env });
  const [segment] = journalFiles(daemon);
  const syncedBytes = () => (existsSync(SPY) ? Number(readFileSync(SPY, "utf8")) : 0);
  return {
    daemon,
    engine: await daemon.login("engine"),
    makeFsync: (how) => writeFileSync(`${SPY}.${how}`, ""),
    isAllOnDisk: () => syncedBytes() === statSync(segment).size,
    async losePower() {
      await daemon.stop("SIGKILL");
      truncateSync(segment, syncedBytes());
      return (await startServe({}, { dir })).login("engine");
    },
  };
}

test("by default a purge does not wait for fsync, and a power loss takes only what came after the last", async () => {
  const { engine, makeFsync, isAllOnDisk, losePower } = await startSpiedOn({});
  await engine.sync(fill(101));
  await until(isAllOnDisk);
  makeFsync("hang");
  expect(brief(await engine.sync(fill(101, { badge: "MM03" })))).toEqual(["purge MM03 volume"]);
  const after = await losePower();
  expect(brief(await after.sync(quote(), quote({ badge: "MM03" })))).toEqual(["reject MM01 reentry-required"]);
});

test("with fsyncMs 0, a power loss takes nothing that was notified", async () => {
  const { engine, makeFsync, losePower } = await startSpiedOn({ fsyncMs: 0 });
  makeFsync("hang");
  await engine.send(fill(101)).next();
  expect(brief(await (await losePower()).sync(quote()))).toEqual(["reject MM01 reentry-required"]);
});

test("after a failed fsync purges go on, re-entry is refused, and the restart comes up blocked", async () => {
  const { daemon, engine, makeFsync } = await startSpiedOn({});
  makeFsync("fail");
  engine.send(fill(60));
  await logged(daemon, /EIO.*records are lost/);
  expect(await engine.send(fill(41)).next()).toMatchObject({ type: "purge", reasons: ["volume"] });
  expect((await engine.send(reenter()).next()).message).toMatch(/re-entry refused.*EIO/);
  expect(await daemon.stop()).toBe(0);
  const after = await (await startServe({}, { dir: daemon.dir })).login("engine");
  expect(brief(await after.sync(quote()))).toEqual(["reject MM01 reentry-required"]);
});
