import { isDeepStrictEqual } from "node:util";
import { adminOf } from "../../../admin/test/http.ts";
import { startFixServer } from "../../../feed-adapter/test/upstream/fix-server.ts";
import { startServe, until } from "./harness.ts";

/** The firm's daemon. No engine stays connected to it: it is directed through its admin API. */
export async function startFirm(config, dir) {
  const daemon = await startServe(config, { dir });
  const admin = adminOf(daemon, "ops");
  const deliveries = async (seq) => (await admin.read(`explain/${seq}`)).deliveries ?? [];
  const states = async (seq) => Object.fromEntries((await deliveries(seq)).map(({ port, state }) => [port, state]));
  const problems = async () => (await admin.get("/healthz")).body.problems.map(({ message }) => message).join();
  return Object.assign(daemon, {
    admin,
    purge: async (fields) =>
      (await admin.post("/api/event", { type: "purge", hold: true, ...fields })).body.notifications[0].seq,
    red: (pattern) => until(async () => pattern.test(await problems())),
    green: () => until(async () => (await problems()) === ""),
    reaches: (seq, state) => until(async () => (await deliveries(seq)).find((each) => each.state === state)),
    /** `wanted` has the state at each port. */
    shows: (seq, wanted) => until(async () => isDeepStrictEqual(await states(seq), wanted)),
    restart: () => daemon.stop("SIGKILL").then(() => startFirm(config, daemon.dir)),
  });
}

/** A FIX gateway that hands each QuoteCancel to its `answer`, which by default acknowledges it. */
export async function startGateway(options) {
  const gateway = await startFixServer(options);
  gateway.acknowledge = (message) => gateway.send("b", { 117: message.get(117), 297: 3 });
  gateway.answer = gateway.acknowledge;
  gateway.intercept = (message) => message.type === "Z" && void gateway.answer(message.copy());
  return gateway;
}
