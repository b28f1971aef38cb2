import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { CLUSTER_ON_FEED } from "@quoteguard/cluster/cluster-feed";
import { answerCalls } from "@quoteguard/daemon/calls";
import { FeedHost, type FeedThreadData } from "@quoteguard/daemon/feed-host";
import { postReports } from "@quoteguard/daemon/reports";

const data: FeedThreadData = workerData;
answerCalls(data.channels.host, new FeedHost(data, postReports(parentPort as MessagePort), CLUSTER_ON_FEED));
