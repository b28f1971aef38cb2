// Installs the package as a user would, and follows the guides with it.
// It needs git, openssl and the npm registry, which is why `npm test` leaves it out.
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { tempDir } from "../../daemon/test/serve/harness.ts";
import { followExchangeGuide, followFirmGuide } from "./guides.ts";
import { serveWithAndWithoutKoffi } from "./optional-koffi.ts";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const CASE = join(ROOT, "packages/cli/test/cases/volume-exceeds");
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_)|NODE_ENV)/.test(name)),
);
const run = async (cwd, command, ...args) => (await promisify(execFile)(command, args, { cwd, env })).stdout;

const PROGRAM = `
import { type Config, Engine, type InputEvent, type Notification, startPipeline } from "quoteguard";

const config: Config = { thresholds: { periodMs: 1000, volume: 10 } };
const fill: InputEvent = { time: new Date(), badge: "MM01", series: "SPY260320C00500000", side: "buy", quantity: 11 };
const notifications: Notification[] = new Engine(config).submit(fill);
const pipeline = await startPipeline(config, { onNotification: (notification) => notifications.push(notification) });
pipeline.submit(fill);
await pipeline.close();
console.log(notifications.map((n) => (n.type === "purge" ? n.reasons.join() : n.type)).join(" "));

// @ts-expect-error: a side is buy or sell.
export const mistyped: InputEvent = { ...fill, side: "long" };
`;

/** A repository of the files as they are now, with nothing installed or built. */
async function freshCheckout() {
  const checkout = tempDir();
  const files = await run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0").slice(0, -1)) cpSync(join(ROOT, file), join(checkout, file));
  await run(checkout, "git", "init", "-q");
  await run(checkout, "git", "add", "-A");
  await run(checkout, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "Test");
  return checkout;
}

test.each([
  {
    source: "a tarball",
    guides: [followFirmGuide, followExchangeGuide],
    async specifier(checkout) {
      await run(checkout, "npm", "pack");
      return join(
        checkout,
        readdirSync(checkout).find((name) => name.endsWith(".tgz")),
      );
    },
  },
  { source: "a git URL", guides: [], specifier: (checkout) => `git+file://${checkout}` },
])(
  "the command and the typed library work when installed from $source",
  { timeout: 900_000 },
  async ({ specifier, guides }) => {
    // A project in PREFIX/lib has its packages where the guides look for those that are installed globally.
    const prefix = tempDir();
    const project = join(prefix, "lib");
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), '{ "type": "module" }');
    writeFileSync(join(project, "program.ts"), PROGRAM);
    await run(project, "npm", "install", await specifier(await freshCheckout()));

    const command = join(project, "node_modules/.bin/quoteguard");
    const replayed = await run(
      project,
      command,
      "replay",
      join(CASE, "events.jsonl"),
      "--config",
      join(CASE, "config.yaml"),
    );
    expect(JSON.parse(replayed)).toMatchObject({ type: "purge", reasons: ["volume"] });

    const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
    await run(project, process.execPath, tsc, "--strict", "--module", "nodenext", "--target", "es2022", "program.ts");
    expect(await run(project, process.execPath, "program.js")).toBe("volume volume\n");

    for (const follow of guides) await follow(prefix);

    const header = "clients/c/quoteguard.h";
    expect(readFileSync(join(project, "node_modules/quoteguard", header))).toEqual(readFileSync(join(ROOT, header)));
    await serveWithAndWithoutKoffi(project);
  },
);
