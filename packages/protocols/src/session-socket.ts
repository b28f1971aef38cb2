import type { Socket } from "node:net";

const TICK_MS = 50;

/** A protocol session that owns no socket and no timer. */
export interface Session {
  receive(chunk: Buffer): void;
  tick(): void;
  end(cause: "closed", message: string): void;
}

/** Gives a session its bytes and its ticks for as long as the socket lives. */
export function driveSession(socket: Socket, session: Session): void {
  // Timers run before reads, so after a stall of our own the tick waits for what the socket holds.
  const timer = setInterval(() => setImmediate(() => session.tick()), TICK_MS);
  socket.setNoDelay(true);
  socket.on("data", (chunk: Buffer) => session.receive(chunk));
  // Failing on every address of a host gives an error with a code and no message.
  socket.on("error", (error: NodeJS.ErrnoException) => session.end("closed", error.message || String(error.code)));
  socket.on("close", () => {
    clearInterval(timer);
    session.end("closed", "the server closed the connection");
  });
}

const FAREWELL_MS = 500;

/** Closes a socket, with a moment for a last message to leave. */
export function hangUp(socket: Socket): void {
  if (socket.connecting) socket.destroy();
  else socket.end();
  setTimeout(() => socket.destroy(), FAREWELL_MS).unref();
}
