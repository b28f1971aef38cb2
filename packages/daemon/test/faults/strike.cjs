// Preloaded into every thread of a daemon. Once the file $STRIKE holds "THREAD HOW", it harms that thread.
const fs = require("node:fs");
const { basename } = require("node:path");
const { isMainThread } = require("node:worker_threads");

const { STRIKE } = process.env;
const HARMS = {
  exit: () => process.exit(0),
  throw: () => {
    throw new Error("struck");
  },
  freeze: () => wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0),
  spin: () => {
    for (;;);
  },
  // Opening a pipe that has no writer blocks in the kernel, where the thread cannot be terminated.
  block: () => fs.openSync(`${STRIKE}.fifo`, "r"),
};

function strike() {
  const script = basename(process.argv[1] ?? "");
  const name = isMainThread ? "main" : script.endsWith(".thread.js") ? script.split(".")[0] : "shard";
  const [thread, how] = fs.existsSync(STRIKE) ? fs.readFileSync(STRIKE, "utf8").split(" ") : [];
  if (thread !== name) return;
  try {
    fs.writeFileSync(`${STRIKE}.at`, String(Date.now()), { flag: "wx" });
  } catch {
    // Another shard was first.
    return;
  }
  HARMS[how]();
}

// Some threads have an event loop, and the others wait for their doorbell.
const { wait } = Atomics;
setInterval(strike, 20).unref();
Atomics.wait = (...args) => {
  strike();
  return wait(...args);
};
