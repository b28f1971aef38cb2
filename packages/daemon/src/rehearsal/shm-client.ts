import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { socketPathIn } from "@quoteguard/feed-adapter/ports/shm/socket-file";
import { MEMORY_BYTES, Offset, SHM_VERSION, Slot } from "@quoteguard/protocols/shm/layout";
import { INBOUND, OUTBOUND, SlotReader, SlotWriter } from "@quoteguard/protocols/shm/rings";
import { closeMemory, Mapping } from "@quoteguard/system/memory";
import { receiveDescriptor } from "@quoteguard/system/sockets";

/** A bare client of the shared-memory port, for the warm-up and for tests. Programs use `clients/c/quoteguard.h`. */
export class ShmClient {
  /** The whole of its memory. */
  readonly words: Int32Array;
  private readonly mapping: Mapping;
  private readonly writer: SlotWriter;
  private readonly reader: SlotReader;
  private readonly lines: AsyncIterator<string>;
  private readonly message: Int32Array = new Int32Array(Slot.Words);

  /** Rejects with the daemon's reply if that is a refusal. */
  static async open(folder: string, login: object): Promise<ShmClient> {
    // Node would drop the descriptor that comes with the reply, so it does not read the socket until that is here.
    const socket = connect(socketPathIn(folder)).pause();
    await once(socket, "connect");
    socket.on("error", () => {}).write(`${JSON.stringify({ type: "login", version: SHM_VERSION, ...login })}\n`);
    for (;;) {
      const reply = receiveDescriptor(Reflect.get(socket, "_handle").fd);
      if (reply?.descriptor !== undefined) return new ShmClient(socket, reply.descriptor);
      if (reply !== undefined) {
        socket.destroy();
        throw new Error(reply.bytes.toString().trim());
      }
      await sleep(1);
    }
  }

  private constructor(
    readonly socket: Socket,
    readonly descriptor: number,
  ) {
    this.mapping = new Mapping(descriptor, MEMORY_BYTES);
    this.words = new Int32Array(this.mapping.buffer);
    this.writer = new SlotWriter(this.words, INBOUND);
    this.reader = new SlotReader(this.words, OUTBOUND);
    this.lines = createInterface(socket.resume())
      .on("error", () => {})
      [Symbol.asyncIterator]();
  }

  /** Resolves with the daemon's next line, after sending the request if there is one. At the end that is "". */
  async ask(request?: object): Promise<string> {
    if (request !== undefined) this.socket.write(`${JSON.stringify(request)}\n`);
    const { value = "", done } = await this.lines.next();
    return value === "" && !done ? this.ask() : value;
  }

  /** The numbers that stand for a `badge`, a `class` or a `series`. */
  async resolve(name: object): Promise<number[]> {
    const reply = await this.ask({ type: "resolve", ...name });
    if (!reply.startsWith("ok ")) throw new Error(reply);
    return reply.split(" ").slice(1).map(Number);
  }

  /** Sends a message whose words, from its head on, are these and then zeros. Returns false if the ring is full. */
  send(...words: number[]): boolean {
    this.message.fill(0).set(words, 1);
    if (!this.writer.put(this.message, 0)) return false;
    if (Atomics.exchange(this.words, Offset.DaemonSleeps / 4, 0) !== 0) this.socket.write("\n");
    return true;
  }

  /** The next message, which lasts until the next call. */
  poll(): Int32Array | undefined {
    this.words[Offset.ClientBeat / 4]++;
    if (this.reader.isEmpty) return undefined;
    if (!this.reader.take()) throw new Error("the shared memory is damaged");
    this.reader.release();
    return this.reader.message;
  }

  /** Any use after this kills the process. */
  close(): void {
    this.socket.destroy();
    this.mapping.unmap();
    closeMemory(this.descriptor);
  }
}
