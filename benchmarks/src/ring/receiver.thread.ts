import { parentPort } from "node:worker_threads";
import { receive, type Transfer } from "./transfer.ts";

parentPort?.on("message", (transfer: Transfer) => {
  receive(transfer);
  parentPort?.postMessage("received");
});
