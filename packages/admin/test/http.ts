import { request as plainRequest } from "node:http";
import { request as tlsRequest } from "node:https";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { passwordOf, until } from "../../daemon/test/serve/harness.ts";

/** A client of the admin API of a daemon from `startServe`. Unlike `fetch`, it lets a test set any header. */

export const basic = (user, password = passwordOf(user)) =>
  `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`;

/** With no `user` it sends no login. With `ca` it uses TLS. */
export function adminOf(daemon, user, { ca, headers: always } = {}) {
  const open = (method, path, { body, headers } = {}) =>
    new Promise((resolve, reject) => {
      const all = {
        ...(user && { authorization: basic(user) }),
        ...(body !== undefined && { "content-type": "application/json" }),
        ...always,
        ...headers,
      };
      const url = `${ca ? "https" : "http"}://${daemon.ready.http}${path}`;
      (ca ? tlsRequest : plainRequest)(url, { method, headers: all, ca, agent: false }, resolve)
        .on("error", reject)
        .end(typeof body === "object" ? JSON.stringify(body) : body);
    });

  const send = async (method, path, options) => {
    const response = await open(method, path, options);
    const content = await text(response);
    const isJson = content !== "" && response.headers["content-type"]?.includes("json");
    return { status: response.statusCode, headers: response.headers, body: isJson ? JSON.parse(content) : content };
  };

  return {
    open,
    send,
    get: (path, headers) => send("GET", path, { headers }),
    post: (path, body, headers) => send("POST", path, { body, headers }),
    /** The body of `/api/NAME`, which must answer 200. */
    async read(name) {
      const { status, body } = await send("GET", `/api/${name}`);
      if (status !== 200) throw new Error(`${name}: ${status} ${body.message}`);
      return body;
    },
    stream: async (query = "", headers) => follow(await open("GET", `/api/notifications?${query}`, { headers })),
  };
}

function follow(response) {
  const stream = { status: response.statusCode, notifications: [], heartbeats: [], end: undefined, isClosed: false };
  let partial = "";
  response.setEncoding("utf8").on("data", (chunk) => {
    const events = (partial + chunk).split("\n\n");
    partial = events.pop();
    for (const lines of events) {
      const { event, id, data } = Object.fromEntries(lines.split("\n").map((line) => line.split(/: (.*)/)));
      if (event === "heartbeat") stream.heartbeats.push(Number(id));
      else if (event === "end") stream.end = JSON.parse(data).message;
      else stream.notifications.push(JSON.parse(data));
    }
  });
  response.on("error", () => {}).on("close", () => Object.assign(stream, { isClosed: true }));
  onTestFinished(() => void response.destroy());
  /** All that it got, once a heartbeat shows that it has passed `seq`. */
  const through = (seq) => until(() => stream.heartbeats.at(-1) >= seq && stream.notifications);
  return Object.assign(stream, { response, through });
}
