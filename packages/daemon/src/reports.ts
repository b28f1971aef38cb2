import type { MessagePort, Worker } from "node:worker_threads";
import type { Reporter } from "@quoteguard/feed-adapter/ports/reporter";
import type { Logger } from "pino";
import type { Health } from "./health.ts";

/** A call of a `Reporter`, on its way to the main thread. */
type Report = { [Name in keyof Reporter]: { report: Name; args: Parameters<Reporter[Name]> } }[keyof Reporter];

/** For a thread: `port` is its `parentPort`, and the main thread calls `receiveReports`. */
export function postReports(port: MessagePort): Reporter {
  const post = (report: Report): void => port.postMessage(report);
  return {
    log: (...args) => post({ report: "log", args }),
    problem: (...args) => post({ report: "problem", args }),
    feedState: (...args) => post({ report: "feedState", args }),
  };
}

/** Other messages of the thread are left alone. */
export function receiveReports(thread: Worker, log: Logger, health: Health): void {
  thread.on("message", (message: Report) => {
    if (message.report === "log") log[message.args[0]](message.args[2] ?? {}, message.args[1]);
    else if (message.report === "problem") health.setProblem(...message.args);
    else if (message.report === "feedState") health.setFeed(...message.args);
  });
}
