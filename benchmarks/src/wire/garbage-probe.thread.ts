import { createServer } from "node:net";
import { watchGarbage } from "../support/garbage.ts";

// It is preloaded into every thread of a daemon. On the feed thread, whoever connects to $GARBAGE_PROBE is told the
// bytes that the thread has allocated since the last one did.
if (process.argv[1]?.endsWith("feed.thread.js")) {
  let garbageSoFar = watchGarbage();
  createServer((socket) => {
    socket.end(String(garbageSoFar().bytes));
    garbageSoFar = watchGarbage();
  }).listen(process.env.GARBAGE_PROBE);
}
