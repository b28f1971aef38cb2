// The part of a quoting engine that talks to quoteguard. It quotes one series, pulls the quote on a purge or when the
// daemon goes silent, and re-enters after a pause. It prints what a real engine would send to its exchange.
//
//   MM01_PASSWORD=... node examples/quoting-engine.mjs [HOST:PORT]
import { connectClient } from "quoteguard";

const badge = "MM01";
const series = "SPY301220C00500000";
const optionsClass = "SPY";
const PAUSE_MS = 500;

let client;
let reentry;

function quote() {
  if (!client?.isProtected) return;
  if (!client.mayQuote(badge, optionsClass)) return console.log(`waiting for ${client.needs(badge, optionsClass)}`);
  client.send({ type: "quote", badge, series, bidSize: 100, askSize: 100 });
  console.log(`quoting ${series}`);
}

function reenter() {
  client.send({ type: "reenter", badge, class: optionsClass });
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
  onNotification({ type, class: named, reasons, reason }) {
    if (named !== optionsClass && named !== "*") return;
    if (type === "purge" && reasons[0] !== "disconnect") {
      pull(reasons.join(", "));
      if (reasons.every(isThreshold)) reentry = setTimeout(reenter, PAUSE_MS);
    } else if (type === "reject") {
      pull(reason);
    } else if (type === "reentry") {
      quote();
    }
  },
  onPullQuotes: pull,
  onResume: quote,
});

quote();
for (const signal of ["SIGINT", "SIGTERM"]) {
  process.on(signal, () => {
    pull("stopping");
    client.close();
  });
}
