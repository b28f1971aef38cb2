import { NUISANCES } from "./neighbours/nuisances.ts";

export interface Target {
  atLeast?: number;
  atMost?: number;
  /** It does not depend on the machine or its load, so missing it fails the run. */
  always?: boolean;
}

export const TARGETS: Record<string, Target> = {
  costAtTenfoldWindow: { atMost: 1.5 },
  firmWideVsPlain: { atMost: 2.5 },
  firmWideCostAtTenfoldWindow: { atMost: 1.5 },
  firmWideBytesPerExecution: { atMost: 1, always: true },
  historyBytesPerExecution: { atMost: 1, always: true },
  ringVsRingbufJs: { atLeast: 1.1 },
  ringVsDisruptor: { atLeast: 1 },
  pipelineVsPostMessage: { atLeast: 10 },
  pipelineVsEngine: { atLeast: 0.5 },
  p99VsPostMessage: { atMost: 0.5 },
  shmVsEcho: { atMost: 0.06 },
  shmP99VsEcho: { atMost: 0.25 },
  defaultVsEcho: { atMost: 3 },
  polledVsEcho: { atMost: 0.7 },
  edgeBytesPerFill: { atMost: 1 },
  localPurgeVsAlone: { atMost: 1.1 },
  hotPathCollections: { atMost: 0, always: true },
  feedBytesPerExecution: { atMost: 1, always: true },
  shardBytesPerExecution: { atMost: 1, always: true },
  notifierBytesPerExecution: { atMost: 1, always: true },
  bytesPerListedPurge: { atMost: 1, always: true },
  soakMemoryGrowth: { atMost: 1.1 },
  soakDiskGrowth: { atMost: 1.1 },
  orderCheckVsDecimal: { atLeast: 10 },
  orderCheckBytes: { atMost: 1, always: true },
  venueVsOrderBook: { atLeast: 1 },
  venueCostAtTenfoldLevels: { atMost: 2 },
  tenConsolesVsNone: { atMost: 1.1 },
  ...Object.fromEntries(Object.keys(NUISANCES).map((nuisance) => [`${nuisance}VsAllowed`, { atMost: 1 }])),
};

export function isMet({ atLeast = -Infinity, atMost = Infinity }: Target, value: number): boolean {
  return value >= atLeast && value <= atMost;
}

export function describe({ atLeast, atMost }: Target): string {
  return atLeast === undefined ? `at most ${atMost}` : `at least ${atLeast}`;
}
