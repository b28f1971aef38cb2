import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { BASE_CONFIG, startServe, tempDir, until } from "../../daemon/test/serve/harness.ts";
import { startFixServer } from "../../feed-adapter/test/upstream/fix-server.ts";
import { blocksOf, readPage } from "./manual.ts";

/** Follows the guides as a reader would, with the package that is in `prefix/lib/node_modules`. */

const KEEPS_RUNNING = /^(quoteguard (serve|watch)|node )/;
const SETS_UP_THE_SHELL = /^(export|set|umask) /;
const INSTALLS = /^npm (pack|install)/;
const squeezed = (text) => text.replace(/[ \t]+/g, " ").trim();

async function freeAddresses(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const addresses = servers.map((server) => `127.0.0.1:${server.address().port}`);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return addresses;
}

/** A reader's terminals, all in one folder. */
class Reader {
  dir = tempDir();
  file = join(this.dir, "quoteguard.yaml");
  setUp = [];
  running = [];
  /** What has been printed since the latest block of commands began. */
  screen = "";

  constructor(prefix, ownAddresses, peers) {
    const outer = Object.entries(process.env).filter(([name]) => !/^(npm_|QUOTEGUARD_|NODE_ENV)/i.test(name));
    const PATH = [join(prefix, "bin"), join(prefix, "lib/node_modules/.bin"), process.env.PATH].join(":");
    this.env = { ...Object.fromEntries(outer), PATH, npm_config_prefix: prefix };
    this.localised = (text) =>
      text
        .replace(/[\d.]+:740([012])\b/g, (_, last) => ownAddresses[last])
        .replace(/[\w-]+\.example:\d+/g, (address) => peers[address] ?? expect.fail(`no peer plays ${address}`));
    onTestFinished(() => this.stopAll("SIGKILL"));
  }

  /** A `yaml` block is the configuration, `sh` is typed, and `text` must then appear. */
  async follow(page) {
    for (const { language, text } of blocksOf(readPage(page))) {
      if (language === "yaml") await this.configure(this.localised(text));
      else if (language === "text") await this.see(text);
      else if (language === "sh") {
        this.screen = "";
        for (const command of this.localised(text).replaceAll("\\\n", "").trim().split("\n")) await this.type(command);
      }
    }
  }

  async configure(text) {
    await this.stopAll("SIGINT");
    writeFileSync(this.file, text);
  }

  async type(command) {
    this.latest = command;
    if (INSTALLS.test(command)) return;
    if (SETS_UP_THE_SHELL.test(command)) return this.setUp.push(command);
    const keepsRunning = KEEPS_RUNNING.test(command);
    // These print a table by themselves only on a terminal.
    const typed = command.replace(/^quoteguard (send|watch)/, "$& --format table");
    const script = [...this.setUp, keepsRunning ? `exec ${typed}` : typed].join("\n");
    const child = spawn("bash", ["-ec", script], { cwd: this.dir, env: this.env, stdio: ["ignore", "pipe", "pipe"] });
    const run = { child, output: "", closed: once(child, "close") };
    this.running.push(run);
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text) => {
        run.output += text;
        this.screen += text;
      });
    }
    if (keepsRunning) await until(() => /"type":"ready"|watching|quoting /.test(run.output) || child.exitCode !== null);
    else await run.closed;
    expect(child.exitCode, `${command}\n${run.output}`).toBe(keepsRunning ? null : 0);
    // `init` writes the default ports, which may be somebody else's.
    if (existsSync(this.file)) writeFileSync(this.file, this.localised(readFileSync(this.file, "utf8")));
  }

  /** A reader who does not see it in the status yet asks again. */
  see(text) {
    const lacking = () => text.split("\n").filter((line) => !squeezed(this.screen).includes(squeezed(line)));
    const look = async () => {
      if (lacking().length > 0 && this.latest === "quoteguard status") await this.type(this.latest);
      expect(lacking(), this.screen).toEqual([]);
    };
    return vi.waitFor(look, { timeout: 30_000, interval: 100 });
  }

  async stopAll(signal) {
    for (const { child, closed } of this.running.splice(0).reverse()) {
      child.kill(signal);
      await closed;
    }
  }
}

export async function followFirmGuide(prefix) {
  const [nasdaq, cboe] = [await startFixServer(), await startFixServer()];
  const firm = { role: "market-maker", badges: ["MM01"], password: "issued" };
  const exchange = await startServe({ logins: { engine: BASE_CONFIG.logins.engine, firm } });
  const market = await exchange.login("engine");
  const reader = new Reader(prefix, await freeAddresses(3), {
    "nasdaq-drop.example:9001": nasdaq.settings.address,
    "cboe-drop.example:9001": cboe.settings.address,
    "nasdaq-purge.example:9002": exchange.ready.sqf,
  });
  await reader.follow("docs/firm-guide.md");

  // The firm is now live. This sweep is within each badge's limits, and over the group's.
  nasdaq.fill("N1", 210, { 440: "MM01", 151: 790, 31: 1 });
  cboe.fill("C1", 210, { 128: "EFID", 151: 790, 31: 1 });
  await reader.see("pulled: volume");
  await market.waitFor(() => market.inbox.some((each) => each.type === "purge" && each.class === "SPY"));
  await reader.stopAll("SIGINT");
  await exchange.stop();
}

export async function followExchangeGuide(prefix) {
  const reader = new Reader(prefix, await freeAddresses(3), {});
  await reader.follow("docs/exchange-guide.md");
  await reader.type("QUOTEGUARD_PASSWORD=change-me quoteguard status --user mm03");
  await reader.see("Health healthy");
  await reader.stopAll("SIGINT");
}
