// The part of a quoting engine that talks to quoteguard. It quotes one series, pulls the quote on a purge or when the
// daemon goes silent, and re-enters after a pause. It prints what a real engine would send to its exchange.
//
//   MM01_PASSWORD=... node examples/quoting-engine.mjs [HOST:PORT]
import { connectClient } from "quoteguard";

const badge = "MM01";
const series = "SPY301220C00500000";
const PAUSE_MS = 500;

let client;
let reentry;
/** Whether it waits for somebody else to lift a block or a lock. */
let isHeld = false;

function quote({ reenter = false } = {}) {
  if (!client?.isProtected) return;
  client.send({ type: "quote", badge, series, bidSize: 100, askSize: 100, reenter });
  console.log(`quoting ${series}`);
}

function pull(why) {
  clearTimeout(reentry);
  console.log(`pulled: ${why}`);
}

/** Any other purge means that fills may be going uncounted or that staff must act, so a timer must not undo it. */
const isThreshold = (reason) => ["percentage", "volume", "delta", "vega"].includes(reason);

client = await connectClient({
  address: process.argv[2],
  user: "mm01",
  password: process.env.MM01_PASSWORD,
  onNotification({ type, class: optionsClass, reasons, reason }) {
    if (optionsClass !== "SPY" && optionsClass !== "*") return;
    if (type === "purge" && reasons[0] !== "disconnect") {
      pull(reasons.join(", "));
      isHeld ||= !reasons.every(isThreshold);
      if (!isHeld) reentry = setTimeout(quote, PAUSE_MS, { reenter: true });
    } else if (type === "reject") {
      isHeld = true;
      pull(reason);
    } else if (type === "reentry" && isHeld) {
      isHeld = false;
      quote();
    }
  },
  onPullQuotes: pull,
  onResume() {
    if (!isHeld) quote();
  },
});

quote();
for (const signal of ["SIGINT", "SIGTERM"]) {
  process.on(signal, () => {
    pull("stopping");
    client.close();
  });
}
