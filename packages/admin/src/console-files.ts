import { readFile } from "node:fs/promises";
import { threadUrl } from "@quoteguard/daemon/pipeline/threads";
import type { FastifyInstance } from "fastify";

const FILES = [
  ["/", "index.html", "text/html"],
  ["/console.js", "console.js", "text/javascript"],
  ["/console.css", "console.css", "text/css"],
  ["/icon.svg", "icon.svg", "image/svg+xml"],
];

export const CONSOLE_PATHS = FILES.map(([path]) => path);

/** The console's files hold no data, and need no login: the page asks for one. They are built beside the threads. */
export async function addConsole(server: FastifyInstance): Promise<void> {
  for (const [path, file, type] of FILES) {
    const content = await readFile(new URL(`console/${file}`, threadUrl("any")));
    server.get(path, (_, reply) => reply.type(`${type}; charset=utf-8`).send(content));
  }
}
