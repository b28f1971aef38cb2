import { workerData } from "node:worker_threads";
import { answerCalls } from "./calls.ts";
import { TlsTerminator } from "./tls-terminator.ts";

answerCalls(workerData, new TlsTerminator());
