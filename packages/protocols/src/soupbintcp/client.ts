import type { Socket } from "node:net";
import { SoupClientSession, type SoupListener, type SoupLogin } from "./client-session.ts";

const TICK_MS = 50;

/** Runs a client session over a socket, which may still be connecting, and closes the socket when the session ends. */
export function runSoupClient(socket: Socket, login: SoupLogin, listener: SoupListener): SoupClientSession {
  socket.setNoDelay(true);
  const session = new SoupClientSession(
    login,
    {
      accepted: listener.accepted?.bind(listener),
      message: listener.message.bind(listener),
      debug: listener.debug?.bind(listener),
      ended: (end) => {
        clearInterval(timer);
        if (end.cause === "logout" && !socket.connecting) socket.destroySoon();
        else socket.destroy();
        listener.ended?.(end);
      },
    },
    (packets) => socket.write(packets),
    () => performance.now(),
  );
  // Timers run before reads, so after a stall of our own the tick waits for what the socket holds.
  const timer = setInterval(() => setImmediate(() => session.tick()), TICK_MS);
  socket.on("data", (chunk: Buffer) => session.receive(chunk));
  socket.on("error", (error) => session.end("closed", error.message));
  socket.on("close", () => session.end("closed", "the server closed the connection"));
  return session;
}
