import { until } from "./harness.ts";

/** Waits until the daemon's log has had so many entries with this text. */
export const logged = (daemon, text, times = 1) =>
  until(() => daemon.logs().filter(({ msg }) => msg.includes(text)).length >= times);

export const feedIsUp = (daemon, times = 1) => logged(daemon, ": up", times);
