import { measureSoak } from "../soak.ts";
import { report, sized } from "../support/figures.ts";

const soak = await measureSoak({ seconds: sized(600, 3), probeSeconds: sized(10, 1) });
report({
  journalledPerSecond: soak.topRate,
  soakPerSecond: soak.rate,
  soakMemoryGrowth: soak.memoryGrowth,
  soakDiskGrowth: soak.diskGrowth,
  soakPeakResidentBytes: soak.peakResidentBytes,
  soakPeakDiskVsRetained: soak.peakDiskBytes / soak.retainBytes,
  soakCatchUpMs: soak.catchUpMs,
});
