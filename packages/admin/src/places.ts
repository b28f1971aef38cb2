import type { Socket } from "node:net";

const MAX_CONNECTIONS = 512;
const NOBODY = "";

/**
 * The connections of the HTTP port. When there is one too many, whoever holds the most loses their oldest, so neither
 * one login nor a crowd of strangers can keep staff out. Those that have not logged in count as one holder.
 */
export class Places {
  /** By the peer's address and port, which an encrypted socket shares with the one beneath it. Oldest first. */
  private readonly places = new Map<string, { socket: Socket; user: string }>();

  add(socket: Socket): void {
    const key = keyOf(socket);
    if (this.places.size >= MAX_CONNECTIONS) this.makeRoom();
    this.places.set(key, { socket, user: NOBODY });
    socket.once("close", () => this.places.get(key)?.socket === socket && this.places.delete(key));
  }

  assign(socket: Socket, user: string): void {
    const place = this.places.get(keyOf(socket));
    if (place !== undefined) place.user = user;
  }

  private makeRoom(): void {
    const counts = new Map<string, number>();
    for (const { user } of this.places.values()) counts.set(user, (counts.get(user) ?? 0) + 1);
    const most = Math.max(...counts.values());
    for (const [key, { socket, user }] of this.places) {
      if (counts.get(user) !== most) continue;
      this.places.delete(key);
      socket.destroy();
      return;
    }
  }
}

function keyOf({ remoteAddress, remotePort }: Socket): string {
  return `${remoteAddress} ${remotePort}`;
}
