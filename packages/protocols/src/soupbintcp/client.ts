import type { Socket } from "node:net";
import { driveSession, hangUp } from "../session-socket.ts";
import { SoupClientSession, type SoupListener, type SoupLogin } from "./client-session.ts";

/** Runs a client session over a socket, which may still be connecting, and closes the socket when the session ends. */
export function runSoupClient(socket: Socket, login: SoupLogin, listener: SoupListener): SoupClientSession {
  const session = new SoupClientSession(
    login,
    {
      accepted: listener.accepted?.bind(listener),
      message: listener.message.bind(listener),
      heartbeat: listener.heartbeat?.bind(listener),
      debug: listener.debug?.bind(listener),
      ended: (end) => {
        hangUp(socket);
        listener.ended?.(end);
      },
    },
    (packets) => socket.write(packets),
    () => performance.now(),
  );
  driveSession(socket, session);
  return session;
}
