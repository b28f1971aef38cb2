import { measureCluster } from "../cluster.ts";
import { report, sized } from "../support/figures.ts";

report(await measureCluster(sized(5000, 20)));
