/** The one-character codes of SQF, as the bytes that `Char.read` returns. */

function codes<Name extends string>(letters: Record<Name, string>): Readonly<Record<Name, number>> {
  const pairs = Object.entries<string>(letters).map(([name, letter]) => [name, letter.charCodeAt(0)]);
  return Object.freeze(Object.fromEntries(pairs));
}

/** Of a request, a quote block or one quote. */
export const Status = codes({
  accepted: " ",
  badBadge: "A",
  badInstrument: "B",
  notPermitted: "C",
  badSide: "D",
  badSize: "E",
  badPrice: "F",
  badSpread: "G",
  badIndicator: "H",
  reentryRequired: "I",
  openingRotation: "J",
  killSwitchReentryRequired: "K",
  fullReplenishmentRequired: "L",
  activeCounterExceeded: "M",
  tooLate: "N",
  notInFreeTrading: "P",
  badAuction: "Q",
  marketClosed: "R",
  postOnlyReprice: "S",
  requestPending: "T",
  malformed: "Y",
  systemError: "Z",
});

/** NU. The kill switches and a disconnect cover every underlying. */
export const PurgeCode = codes({
  user: "U",
  userComplex: "u",
  system: "S",
  systemComplex: "s",
  automaticKillSwitch: "K",
  manualKillSwitch: "M",
  disconnect: "P",
});

/** NR. */
export const ReentryScope = codes({ user: "N", userComplex: "n", killSwitch: "K" });

/** A quote's `reentry`. */
export const ReentryIndicator = codes({ normal: "N", reentry: "R" });

/** NE. */
export const SideCode = codes({ buy: "B", sell: "S" });

/** AD. */
export const OptionType = codes({ call: "C", put: "P" });

/** "Simple" has one letter in AE and AJ, and another in Pu and RU. */
export const InstrumentType = codes({ simpleParameters: "S", simplePurge: "O", complex: "C" });

/** AH. */
export const TradingState = codes({ halted: "H", trading: "T" });

/** The letters of AB. AS and AD need no subscription. */
export const Subscription = {
  permissions: "U",
  parameters: "F",
  contractLimits: "f",
  rapidFire: "R",
  tradingActions: "H",
  purges: "Z",
  reentries: "E",
  executions: "Q",
} as const;

/** The `messageId` of a notification that answers no request: eight spaces. */
export const SYSTEM_MESSAGE_ID = 0x2020202020202020n;

export const SQF_VERSION = { version: 9, subVersion: 0 } as const;
