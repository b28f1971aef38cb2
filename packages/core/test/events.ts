export const START_NS = BigInt(Date.parse("2026-03-02T14:30:00Z")) * 1_000_000n;

export const at = (ms) => START_NS + BigInt(ms) * 1_000_000n;

export const call = (root, strike = 100) => `${root}260320C${String(strike).padStart(8, "0")}`;

export function fill(quantity, fields = {}) {
  return { time: START_NS, badge: "MM01", series: call("XYZ"), side: "buy", quantity, ...fields };
}

export function quote(size, fields = {}) {
  return { type: "quote", time: START_NS, badge: "MM01", series: call("XYZ"), bidSize: size, askSize: size, ...fields };
}

/** Each notification in a few words, such as `purge MM01 XYZ volume`. */
export function brief(notifications) {
  return notifications.map((n) =>
    [n.type, n.badge ?? n.group, n.class, n.reasons?.join(), n.reason].filter(Boolean).join(" "),
  );
}
