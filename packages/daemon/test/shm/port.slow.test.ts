import { ftruncateSync, readdirSync, readFileSync } from "node:fs";
import { Reason } from "@quoteguard/core/records/verdict";
import { InboundType, Offset, PortState, Slot } from "@quoteguard/protocols/shm/layout";
import { describe, expect, test } from "vitest";
import { seeded } from "../../../core/test/model/generated-day.ts";
import { brief, FILLER_BADGE } from "../faults/support.ts";
import { CALL, fill, runCli, tempDir, until, writeConfig } from "../serve/harness.ts";
import { HAS_SHM, loginShm, SHM_LISTEN, startShm, totalsOf } from "./support.ts";

const typesOf = (messages) => messages.map(({ type }) => type);

describe.skipIf(!HAS_SHM)("the shared-memory port", () => {
  test("counts fills once, tells the right logins, and keeps the may-quote table", async () => {
    const daemon = await startShm();
    await expect(loginShm(daemon, "engine", { password: "wrong" })).rejects.toThrow(
      /^refused the user or the password/,
    );
    await expect(loginShm(daemon, "engine", { version: 2 })).rejects.toThrow(/^refused version 2/);
    const [engine, maker, other, clearing] = await Promise.all(
      ["engine", "mm01", "mm03", "clr1"].map((user) => loginShm(daemon, user)),
    );
    const [sent, own] = [await engine.pair("MM01"), await maker.pair("mm01")];
    await expect(other.pair("MM01")).rejects.toThrow(/may not act for badge "MM01"/);
    expect(await other.ask({ type: "name", badge: sent.badge })).toMatch(/^refused /);
    expect(await maker.ask({ type: "name", class: own.optionsClass() })).toBe("ok SPY");
    expect(await engine.ask({ type: "resolve", series: "SPY301220C500" })).toMatch(/^refused series/);

    // The id is the same on every port.
    const lines = await daemon.login("engine");
    await lines.sync(fill(60, { id: 7 }));
    expect(await engine.sync(sent.fill(60, 7), sent.fill(40, 8), sent.fill(40, 8))).toEqual([]);
    expect(own.mayQuote()).toBe(true);
    const purge = { type: "Purge", badge: own.badge, optionsClass: own.optionsClass(), reasons: Reason.Volume };
    expect(await engine.sync(sent.fill(1))).toMatchObject([purge]);
    expect([own.mayQuote(), sent.mayQuote()]).toEqual([false, false]);
    expect(typesOf(await maker.sync(own.quote(), own.reenter()))).toEqual(["Purge", "Reject", "Reentry"]);
    expect(own.mayQuote()).toBe(true);
    expect(await other.sync()).toEqual([]);

    expect(await maker.ask({ type: "kill", group: "ACME" })).toBe("ok ");
    expect((await (await loginShm(daemon, "mm02")).pair("MM02")).mayQuote()).toBe(false);
    expect(JSON.parse((await clearing.sync())[0].text)).toMatchObject({ type: "clearing", notice: "kill-switch" });
    await (await daemon.login("ops")).sync({ type: "staff-reenter", group: "ACME" });
    expect(own.mayQuote()).toBe(true);

    await engine.sync();
    expect(await engine.sync(sent.fill(1_000_000, 9))).toMatchObject([
      { type: "Purge", reasons: Reason.Fault },
      { type: "Error", id: 9, text: expect.stringMatching(/quantity 1000000.*fill "9" is not counted/) },
    ]);
    expect(own.mayQuote()).toBe(false);

    await daemon.stop();
    expect(await maker.ask()).toBe("closing the daemon is stopping");
    expect(maker.collect().at(-1)).toMatchObject({ type: "Purge", reasons: Reason.Disconnect });
    expect(maker.words[Offset.State / 4]).toBe(PortState.Closed);
    expect(readdirSync(daemon.ready.shm)).toEqual([]);
  });

  test("a series keeps its handle when a reload moves its root into a class that is blocked", async () => {
    const daemon = await startShm();
    const engine = await loginShm(daemon, "engine");
    const [weekly, monthly] = [
      await engine.pair("MM03", "SPXW301220C00500000"),
      await engine.pair("MM03", "SPX301220C00500000"),
    ];
    await engine.sync(monthly.fill(101));
    expect(weekly.mayQuote()).toBe(true);
    await daemon.reload({ listen: SHM_LISTEN, classes: { SPX: ["SPX", "SPXW"] } });
    expect([weekly.optionsClass(), weekly.mayQuote()]).toEqual([monthly.optionsClass(), false]);
    const heard = await engine.sync(weekly.reenter(), weekly.fill(60), monthly.fill(41));
    expect(heard.at(-1)).toMatchObject({ type: "Purge", optionsClass: monthly.optionsClass(), reasons: Reason.Volume });
  });

  test("a client that hangs, does not read or scribbles over its memory harms only itself", async () => {
    const daemon = await startShm({ badges: FILLER_BADGE, limits: { backlogBytes: 65_536 } });
    const [watcher, ops] = [await loginShm(daemon, "mm02"), await daemon.login("ops")];
    const bystander = await watcher.pair("MM02");
    const held = () => readFileSync(`/proc/${daemon.child.pid}/maps`, "utf8").match(/memfd:quoteguard/g).length;
    const heldBefore = held();

    const hung = await loginShm(daemon, "mm01", { timeoutMs: 1000 });
    expect(() => ftruncateSync(hung.descriptor, 0)).toThrow("EPERM");
    hung.send(...(await hung.pair("MM01")).quote());
    expect(await hung.ask()).toBe("closing nothing was received for 1000 ms");
    expect(brief(await ops.sync())).toEqual(["purge MM01 disconnect"]);

    const deaf = await loginShm(daemon, "mm03");
    for (let round = 0; round < 30; round++)
      await ops.sync(...Array(200).fill({ type: "purge", badge: "MM03", class: "X" }));
    await until(() => deaf.words[Offset.State / 4] === PortState.Closed);

    const random = seeded(1);
    const noise = () => random.int(-(2 ** 31), 2 ** 31 - 1);
    const scribbles = [
      (words) => words.fill(0, 0, Offset.MayQuote / 4),
      (words) => words.set(Int32Array.from({ length: Offset.MayQuote / 4 }, noise)),
      (words) => Atomics.add(words, Offset.OutboundCursor / 4, 1),
      (words) => Atomics.sub(words, Offset.OutboundCursor / 4, Slot.Count),
      // A fill whose number is right, and whose other words are not what was sent.
      (words) => words.set([0x10000, InboundType.Fill, bystander.badge, 0, 0, 999], Offset.Inbound / 4),
    ];
    for (const scribble of scribbles) {
      const client = await loginShm(daemon, "engine");
      scribble(client.words);
      client.socket.write("\n");
      while ((await client.ask()) !== "");
    }

    // Sound messages of nonsense, from a login that may act for its own badge alone.
    const wild = await loginShm(daemon, "mm03");
    const word = () => random.pick([noise(), random.int(-2, 8), bystander.badge]);
    for (let round = 0; round < 10; round++) {
      const head = () => random.pick([0, 1, 2, 3, 4, 5, 7, 8]) | (random.int(0, 63) << 16);
      const heard = await wild.sync(...Array.from({ length: 50 }, () => [head(), ...Array.from({ length: 13 }, word)]));
      expect(typesOf(heard)).toContain("Error");
    }
    wild.socket.destroy();

    await until(() => held() === heldBefore);
    expect([await watcher.sync(), bystander.mayQuote(), (await totalsOf(daemon)).executions]).toEqual([[], true, 0]);
    await (await daemon.login("engine")).sync(fill(101, { badge: "MM02", series: CALL }));
    expect(typesOf(await watcher.sync())).toEqual(["Purge"]);
  });

  test("a folder that is in use, or whose name is too long, is refused with the cause", async () => {
    const { ready } = await startShm();
    const serve = (shm) => runCli(["serve", "--config", writeConfig(tempDir(), { listen: { ...SHM_LISTEN, shm } })]);
    expect(await serve(ready.shm)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/listen.shm.*another program/),
    });
    expect(await serve("x".repeat(100))).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/listen.shm.*107 bytes/),
    });
  });
});
