import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { connectClient } from "@quoteguard/cli/index";
import { expect, onTestFinished, test } from "vitest";
import { journalFiles } from "../../daemon/test/faults/support.ts";
import { BASE_CONFIG, fill, passwordOf, startServe, until } from "../../daemon/test/serve/harness.ts";

test("fills that the journal could not take are kept, and sent again to the next daemon", async () => {
  const first = await startServe();
  const errors = [];
  const client = await connectClient({
    address: first.ready.lines,
    user: "engine",
    password: passwordOf("engine"),
    timeoutMs: 20_000,
    onNotification() {},
    onPullQuotes() {},
    onError: ({ message }) => errors.push(message),
  });
  onTestFinished(() => client.close());
  const limit = `--fsize=${statSync(journalFiles(first, ".journal")[0]).size}:`;
  execFileSync("prlimit", ["--pid", String(first.child.pid), limit]);
  for (let count = 0; count < 3; count++) client.send(fill(1));
  for (let count = 0; count < 2; count++) await expect(client.sync()).rejects.toThrow(/not synced/);
  expect(errors).toHaveLength(1);
  await first.stop("SIGKILL");
  await until(() => !client.isProtected);

  const second = await startServe({ listen: { ...BASE_CONFIG.listen, lines: first.ready.lines } }, { dir: first.dir });
  await until(() => client.isProtected);
  const headers = { authorization: `Basic ${btoa(`ops:${passwordOf("ops")}`)}` };
  const status = await (await fetch(`http://${second.ready.http}/api/status`, { headers })).json();
  expect(status.totals.executions).toBe(3);
});
