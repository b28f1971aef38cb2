import { type MessagePort, workerData } from "node:worker_threads";
import { answerCalls } from "./calls.ts";
import { Beat } from "./journal/gauges.ts";
import { TlsTerminator } from "./tls-terminator.ts";
import { keepBeating } from "./watchdog/keep-beating.ts";

const { port, gauges }: { port: MessagePort; gauges: SharedArrayBuffer } = workerData;
keepBeating(gauges, Beat.Tls);
answerCalls(port, new TlsTerminator());
