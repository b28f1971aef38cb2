import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { CLUSTER_ON_FEED } from "@quoteguard/cluster/cluster-feed";
import { OutboxStage } from "@quoteguard/cluster/entry-ring";
import { answerCalls } from "@quoteguard/daemon/calls";
import { FeedHost, type FeedThreadData } from "@quoteguard/daemon/feed-host";
import { postReports } from "@quoteguard/daemon/reports";

const data: FeedThreadData = workerData;
const reporter = postReports(parentPort as MessagePort);
answerCalls(data.channels.host, new FeedHost(data, reporter, CLUSTER_ON_FEED, (...parts) => new OutboxStage(...parts)));
