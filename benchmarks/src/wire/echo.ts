import { spawn } from "node:child_process";
import { once } from "node:events";

const PROGRAM = `
  const server = require("node:net").createServer({ noDelay: true }, (socket) => {
    socket.on("data", (chunk) => socket.write(chunk)).on("error", () => {});
  });
  server.listen(0, "127.0.0.1", () => console.log(server.address().port));
  process.stdin.on("end", () => process.exit()).resume();`;

/** A bare Node TCP echo, in a process of its own as the daemon is. */
export async function startEcho(): Promise<{ pid: number; port: number; stop(): void }> {
  const child = spawn(process.execPath, ["-e", PROGRAM], { stdio: ["pipe", "pipe", "inherit"] });
  const [port] = await once(child.stdout, "data");
  return { pid: child.pid as number, port: Number(String(port)), stop: () => child.stdin.end() };
}
