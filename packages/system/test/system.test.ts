import { once } from "node:events";
import { closeSync, ftruncateSync, readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { constants } from "node:os";
import { describe, expect, test } from "vitest";
import { mayRunOn, pinThisThread } from "../src/affinity.ts";
import { Epoll } from "../src/epoll.ts";
import { whyNoSystemCalls } from "../src/libc.ts";
import { allocate, createSealedMemory, Mapping } from "../src/memory.ts";
import { receive, send } from "../src/sockets.ts";

describe.skipIf(whyNoSystemCalls())("system calls", () => {
  test("two mappings of sealed memory share it, and its size cannot change", () => {
    const fd = createSealedMemory("test", 8192);
    const [one, other] = [new Mapping(fd, 8192), new Mapping(fd, 8192)];
    Atomics.store(new Int32Array(one.buffer), 2047, 7);
    expect(Atomics.load(new Int32Array(other.buffer), 2047)).toBe(7);
    expect(() => ftruncateSync(fd, 0)).toThrow("EPERM");
    expect(() => allocate(fd, 16_384)).toThrow("EPERM: operation not permitted, fallocate");
    one.unmap();
    other.unmap();
    closeSync(fd);
    expect(() => new Mapping(fd, 8192)).toThrow("EBADF");
  });

  test("epoll names the socket that has bytes, and neither it nor a read waits", async () => {
    const server = createServer({ pauseOnConnect: true }).listen(0, "127.0.0.1");
    await once(server, "listening");
    const client = connect(server.address().port, "127.0.0.1");
    const [[accepted]] = await Promise.all([once(server, "connection"), once(client, "connect")]);
    const { fd } = accepted._handle;
    const [epoll, into] = [new Epoll(), Buffer.alloc(16)];
    epoll.add(fd);
    expect([epoll.poll(), receive(fd, into)]).toEqual([0, -constants.errno.EAGAIN]);
    expect(send(client._handle.fd, Buffer.from("fills"), 4)).toBe(4);
    await expect.poll(() => epoll.poll()).toBe(1);
    expect(epoll.ready(0)).toBe(fd);
    expect(into.toString("latin1", 0, receive(fd, into))).toBe("fill");
    client.destroy();
    accepted.destroy();
    server.close();
  });

  test("a thread is pinned to a core that it may use, and to no other", () => {
    const allowed = () => /Cpus_allowed_list:\t(.*)/.exec(readFileSync("/proc/thread-self/status", "utf8"))[1];
    const before = allowed();
    const cpu = Number.parseInt(before, 10);
    expect([mayRunOn(cpu), mayRunOn(1023), allowed()]).toEqual([true, false, before]);
    expect(() => pinThisThread(1023)).toThrow("EINVAL");
    pinThisThread(cpu);
    expect(allowed()).toBe(String(cpu));
  });
});
