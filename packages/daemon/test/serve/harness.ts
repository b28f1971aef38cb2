import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { onTestFinished, vi } from "vitest";
import { tempDir } from "../../../feed-adapter/test/temp-dir.ts";

export { tempDir };

/** Runs the built `quoteguard serve` on free ports and a temporary folder. All is cleared away when the test ends. */

export const CLI = fileURLToPath(new URL("../../../../dist/cli.js", import.meta.url));
export const CALL = "SPY301220C00500000";
export const PUT = "SPY301220P00500000";

/** Ten characters at most, so that it fits SQF. */
export const passwordOf = (user) => `pw-${user}`;

const login = (user, settings) => [user, { password: passwordOf(user), ...settings }];

export const BASE_CONFIG = {
  listen: { lines: "127.0.0.1:0", sqf: "127.0.0.1:0", http: "127.0.0.1:0" },
  dataDir: "./data",
  warmUp: false,
  logins: Object.fromEntries([
    login("engine", { role: "feed" }),
    login("mm01", { role: "market-maker", badges: ["MM01"] }),
    login("mm02", { role: "market-maker", badges: ["MM02"] }),
    login("mm03", { role: "market-maker", badges: ["MM03"] }),
    login("ops", { role: "staff" }),
    login("clr1", { role: "clearing", clearingFirm: "CLR1" }),
    login("clr2", { role: "clearing", clearingFirm: "CLR2" }),
  ]),
  thresholds: { periodMs: 30_000, volume: 100 },
  groups: {
    ACME: { badges: ["MM01", "MM02"], multiTrigger: { periodMs: 30_000, triggers: 2 }, clearingFirm: "CLR1" },
  },
};

/** An execution; 101 contracts trip the base configuration. */
export const fill = (quantity, fields = {}) => ({ badge: "MM01", series: CALL, side: "buy", quantity, ...fields });
export const quote = (fields = {}) => ({
  type: "quote",
  badge: "MM01",
  series: CALL,
  bidSize: 10,
  askSize: 10,
  ...fields,
});

export const toLines = (objects) => objects.map((object) => `${JSON.stringify(object)}\n`).join("");
export const fromLines = (text) => text.split("\n").flatMap((line) => (line === "" ? [] : [JSON.parse(line)]));

/** Resolves with the first truthy result of `condition`. */
export const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 5 });

export function hostAndPort(address) {
  const { hostname, port } = new URL(`tcp://${address}`);
  return { host: hostname, port: Number(port) };
}

/** Starts any Node program. `exited` resolves with its code, or its signal, once its output is complete. */
export function runNode(args, { env, ...options } = {}) {
  const child = spawn(process.execPath, args, { env: { ...process.env, ...env }, ...options });
  const run = { child, stdout: "", stderr: "", exited: once(child, "close").then(([code, signal]) => code ?? signal) };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      run[name] += text;
    });
  }
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await run.exited;
  });
  return run;
}

/** Runs a command to its end. */
export async function runCli(args, options) {
  const run = runNode([CLI, ...args], options);
  return { code: await run.exited, stdout: run.stdout, stderr: run.stderr };
}

/** The keys of `config` replace those of `BASE_CONFIG`. Returns the file's path. */
export function writeConfig(dir, config = {}) {
  const path = join(dir, "quoteguard.yaml");
  writeFileSync(path, JSON.stringify({ ...BASE_CONFIG, ...config }, null, 2));
  return path;
}

/** Resolves once it is ready. To restart, pass the `dir` of the one before. */
export async function startServe(config = {}, { dir = tempDir(), env, nodeArgs = [], cli = CLI } = {}) {
  const configPath = writeConfig(dir, config);
  const run = runNode([...nodeArgs, cli, "serve", "--config", configPath], { env });
  const [line] = await Promise.race([
    once(createInterface(run.child.stdout), "line"),
    run.exited.then((code) => Promise.reject(new Error(`serve ended with ${code}: ${run.stderr}`))),
  ]);
  const ready = JSON.parse(line);
  const logs = () =>
    run.stderr
      .split("\n")
      .slice(0, -1)
      .filter((text) => text.startsWith("{"))
      .map((text) => JSON.parse(text));
  return Object.assign(run, {
    dir,
    configPath,
    dataDir: join(dir, "data"),
    ready,
    logs,
    /** A connection to the JSON Lines port that has not logged in. */
    connect: () => new LinesClient(connect(hostAndPort(ready.lines))),
    login: (user, fields) => run.connect().login(user, fields),
    /** Rewrites the file, sends SIGHUP, and resolves with the log entry that says how it went. */
    async reload(next) {
      const results = () => logs().filter(({ msg }) => /reloaded|reload failed/.test(msg));
      const before = results().length;
      writeConfig(dir, next);
      run.child.kill("SIGHUP");
      return until(() => results()[before]);
    },
    stop(signal = "SIGTERM") {
      run.child.kill(signal);
      return run.exited;
    },
  });
}

/** A plain client of the JSON Lines port. Heartbeats are counted, and everything else waits in `inbox`. */
export class LinesClient {
  inbox = [];
  heartbeats = 0;
  isClosed = false;

  constructor(socket) {
    this.socket = socket.setNoDelay(true);
    this.closed = new Promise((resolve) => socket.on("close", resolve)).then(() => {
      this.isClosed = true;
    });
    socket.on("error", () => {});
    let partial = "";
    socket.setEncoding("utf8").on("data", (text) => {
      const lines = (partial + text).split("\n");
      partial = lines.pop();
      for (const message of lines.map((line) => JSON.parse(line))) {
        if (message.type === "heartbeat") this.heartbeats++;
        else this.inbox.push(message);
      }
    });
    onTestFinished(() => void socket.destroy());
  }

  /** Objects are sent as JSON and text as it is, each with a line feed, in one write. */
  send(...lines) {
    this.socket.write(lines.map((line) => `${typeof line === "string" ? line : JSON.stringify(line)}\n`).join(""));
    return this;
  }

  async login(user, fields = {}) {
    this.accepted = await this.send({ type: "login", user, password: passwordOf(user), ...fields }).next();
    if (this.accepted.type !== "login-accepted") throw new Error(`login failed: ${JSON.stringify(this.accepted)}`);
    return this;
  }

  async next() {
    await this.waitFor(() => this.inbox.length > 0);
    return this.inbox.shift();
  }

  /** Sends the lines and a `sync`, and takes all that arrives before `synced`. */
  async sync(...lines) {
    const synced = () => this.inbox.findIndex(({ type }) => type === "synced");
    await this.send(...lines, { type: "sync" }).waitFor(() => synced() >= 0);
    return this.inbox.splice(0, synced() + 1).slice(0, -1);
  }

  async waitFor(condition) {
    await until(() => condition() || this.isClosed);
    if (!condition()) throw new Error(`the connection closed, after ${JSON.stringify(this.inbox.slice(-3))}`);
  }

  close() {
    this.socket.end();
    return this.closed;
  }
}
