import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { formatTimestamp } from "@quoteguard/protocols/fix/message";
import { expect, onTestFinished } from "vitest";
import { tempDir } from "../temp-dir.ts";
import { listen, until } from "./support.ts";

/** Needs g++ and libquickfix-dev. */
export function compileExchange(folder) {
  const program = join(folder, "exchange");
  execFileSync("g++", [
    "-std=c++14",
    "-w",
    join(import.meta.dirname, "exchange.cpp"),
    "-o",
    program,
    "-lquickfix",
    "-lpthread",
  ]);
  return program;
}

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** QuickFIX behind a relay that loses the messages which `exchange.lose` picks, as no TCP connection would by itself. */
export async function startExchange(program, version = "4.2") {
  const folder = tempDir();
  // The session's day ends twelve hours from now, and so not during the test.
  const dayEnd = new Date(Date.now() + 12 * 3600_000).toISOString().slice(11, 19);
  let port = 0;
  let child: ChildProcess;
  const exchange = {
    said: [],
    lose: () => false,
    /** Gives the reply to an application message, if there is to be one. */
    answer: (_message) => undefined,
    count: (pattern) => exchange.said.filter((line) => pattern.test(line)).length,
    /** `store` names the folder of its messages and numbers. A new one starts the session over. */
    async start(store = "store") {
      port = await freePort();
      const settings = `[DEFAULT]
        ConnectionType=acceptor
        SocketAcceptPort=${port}
        SocketNodelay=Y
        FileStorePath=${join(folder, store)}
        StartTime=${dayEnd}
        EndTime=${dayEnd}
        UseDataDictionary=N
        [SESSION]
        BeginString=FIX.${version}
        SenderCompID=EXCH
        TargetCompID=FIRM`;
      writeFileSync(join(folder, "settings"), `${settings.replace(/^ +/gm, "")}\n`);
      const before = exchange.count(/^ready/);
      child = spawn(program, [join(folder, "settings")], { stdio: ["pipe", "pipe", "inherit"] });
      createInterface(child.stdout).on("line", (line) => {
        exchange.said.push(line);
        const reply = line.startsWith("app ") && exchange.answer(line);
        if (reply) child.stdin.write(`${reply}\n`);
      });
      await until(() => expect(exchange.count(/^ready/)).toBe(before + 1));
    },
    async kill() {
      if (child.kill("SIGKILL")) await once(child, "exit");
    },
    async send(text) {
      const before = exchange.count(/^stored/);
      child.stdin.write(`${text}\n`);
      await until(() => expect(exchange.count(/^stored/)).toBe(before + 1));
    },
    /** BX's report of a fill, with some fields changed. */
    report(id, quantity, changes = {}) {
      const fields = {
        ...{ 1: "MM01", 6: 1.3, 14: quantity, 17: id, 20: 0, 31: 1.3, 32: quantity, 37: 1, 38: 5000, 39: 1, 54: 2 },
        ...{ 55: "SPY", 60: formatTimestamp(Date.now()), 150: 1, 151: 5000 - quantity, 167: "OPT", 200: 202603 },
        ...{ 201: 1, 202: 500, 205: 20, 9730: 1, ...changes },
      };
      const present = Object.entries(fields).filter(([, value]) => value !== undefined);
      return exchange.send(["35=8", ...present.map((field) => field.join("="))].join("|"));
    },
  };

  const relay = await listen((firm) => {
    const acceptor = connect(port, "127.0.0.1").setNoDelay().setEncoding("latin1");
    let pending = "";
    firm.pipe(acceptor);
    firm.on("close", () => acceptor.destroy());
    acceptor.on("error", () => {}).on("close", () => firm.end());
    acceptor.on("data", (text) => {
      const messages = (pending + text).replaceAll("\x01", "|").split(/(?<=\|10=\d{3}\|)/);
      pending = /\|10=\d{3}\|$/.test(messages.at(-1)) ? "" : messages.pop();
      for (const message of messages)
        if (!exchange.lose(message)) firm.write(message.replaceAll("|", "\x01"), "latin1");
    });
  });
  onTestFinished(() => exchange.kill());
  await exchange.start();
  const settings = {
    protocol: "fix",
    version,
    address: relay.address,
    senderCompId: "FIRM",
    targetCompId: "EXCH",
    badges: ["MM01"],
  };
  return Object.assign(exchange, { settings, cut: relay.cut });
}
