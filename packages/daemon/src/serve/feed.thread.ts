import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { answerCalls } from "./calls.ts";
import { FeedHost, type FeedThreadData } from "./feed-host.ts";
import { postReports } from "./reports.ts";

const data: FeedThreadData = workerData;
answerCalls(data.channels.host, new FeedHost(data, postReports(parentPort as MessagePort)));
