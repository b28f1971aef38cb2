import type { Series } from "../../model/series.ts";
import { Space } from "../../records/directory.ts";
import { Kind } from "../../records/layout.ts";
import { seriesHigh, seriesLow } from "../../records/series-key.ts";
import { EXCHANGE, type Scope, type Setting, writeSetting } from "../../rules/orders/setting-table.ts";
import type { Sequencer } from "../sequencer/sequencer.ts";

/** Writes the settings as one change, which is one event if the sequencer numbers events. */
export function changeSettings(sequencer: Sequencer, settings: readonly Setting[]): void {
  const start = sequencer.batch.end;
  for (const setting of settings) {
    const at = sequencer.record(Kind.OrderSetting, 0, 0);
    writeSetting(sequencer.batch.records, at, setting);
  }
  sequencer.event(Kind.OrderSettingsChanged, 0, 0);
  sequencer.observeFrom(start);
}

export function classScope(sequencer: Sequencer, name: string): Scope {
  return { ...EXCHANGE, optionsClass: sequencer.optionsClass(name) };
}

export function seriesScope(sequencer: Sequencer, { root, expiration, strike, put }: Series): Scope {
  return { ...EXCHANGE, seriesHigh: seriesHigh(sequencer.root(root), expiration), seriesLow: seriesLow(strike, put) };
}

export function participantScope(sequencer: Sequencer, participant: string, program?: string): Scope {
  return {
    ...EXCHANGE,
    participant: sequencer.name(Space.Participant, participant),
    ...(program !== undefined && { program: sequencer.name(Space.Program, program) }),
  };
}
