import { readFileSync, writeFileSync } from "node:fs";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { NUISANCES, type Nuisance, type Site } from "./nuisances.ts";

export interface NuisanceData extends Omit<Site, "reload"> {
  nuisance: Nuisance;
  http: string;
  configFile: string;
}

const data: NuisanceData = workerData;

async function reload(keys: object): Promise<void> {
  writeFileSync(data.configFile, JSON.stringify({ ...JSON.parse(readFileSync(data.configFile, "utf8")), ...keys }));
  const headers = { authorization: `Basic ${btoa(`staff:${data.password}`)}`, "content-type": "application/json" };
  const response = await fetch(`http://${data.http}/api/reload`, { method: "POST", headers, body: "{}" });
  if (!response.ok) throw new Error(`the reload failed: ${await response.text()}`);
}

await NUISANCES[data.nuisance]({ ...data, reload });
(parentPort as MessagePort).postMessage("done");
