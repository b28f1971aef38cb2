/**
 * The messages of Nasdaq's Specialized Quote Interface (SQF) 9.0, under their own case-sensitive type letters. Fields
 * are in wire order, after the two letters. The layouts follow the Open Markets Initiative's transcription of the
 * specification, and have not been checked against a capture.
 */
import { PacketType } from "../soupbintcp/packets.ts";
import { alpha, char, id8, px4, u8, u16, u32, u64 } from "./fields.ts";
import { block, message } from "./layout.ts";

export const BADGE_LENGTH = 4;
export const UNDERLYING_LENGTH = 13;
export const ROOT_LENGTH = 8;

const { sequenced, unsequenced } = PacketType;

const badge = alpha(BADGE_LENGTH);
const underlying = alpha(UNDERLYING_LENGTH);
const status = char;
/** Opens a request, and is echoed by its reply. */
const request = { badge, messageId: id8 };
/** `sentTimestamp` is in Unix nanoseconds. */
const timedRequest = { ...request, sentTimestamp: u64 };
/** Since midnight, US Eastern. */
const time = { seconds: u32, nanoseconds: u32 };

/** Notification subscription. */
export const AB = message("AB", unsequenced, { ...request, subscription: alpha(24) });
export const Ab = message("Ab", unsequenced, { ...request, status });

/** The four thresholds. `interval` is the period in milliseconds, and `cumQty` is Volume. */
const parameters = {
  instrumentType: char,
  underlying,
  interval: u16,
  percentage: u16,
  cumQty: u32,
  delta: u32,
  vega: u32,
  reserved: alpha(32),
};
export const AE = message("AE", unsequenced, { ...request, ...parameters });
export const Ae = message("Ae", unsequenced, { ...request, status });
export const AJ = message("AJ", sequenced, { ...time, badge, ...parameters });

/** Rapid Fire, the older form of AE. Its percentage comes before its interval. */
const rapidFire = { badge, underlying, percentage: u16, interval: u16 };
export const AF = message("AF", unsequenced, { ...rapidFire, cumQty: u32 });
export const AA = message("AA", unsequenced, { badge, status });
export const Af = message("Af", sequenced, { ...time, ...rapidFire, volume: u32 });

/** Active Quote Protection: the contract limit. */
export const AG = message("AG", unsequenced, { ...request, underlying, setValue: u32 });
export const Ag = message("Ag", unsequenced, { ...request, underlying, setValue: u32, status });
export const AK = message("AK", sequenced, { ...time, badge, underlying, contractLimit: u32, reserved: alpha(32) });

/** Active Quote Protection: replenishment. 0 is a full reset. */
export const RG = message("RG", unsequenced, { ...request, underlying, replenishment: u32 });
export const Rg = message("Rg", unsequenced, {
  ...request,
  underlying,
  status,
  requested: u32,
  activeCounter: u32,
  contractLimit: u32,
});

/** Quote blocks. QA and QM are answered by QS; Qa and Qm by the detailed Qs. */
const quoteBlock = { ...timedRequest, quoteCount: u16 };
const shortQuote = { instrumentId: u32, bidPrice: px4, bidSize: u32, askPrice: px4, askSize: u32, reentry: char };
const longQuote = { quoteId: id8, ...shortQuote };
export const QA = block("QA", unsequenced, quoteBlock, shortQuote);
export const Qa = block("Qa", unsequenced, quoteBlock, shortQuote);
export const QM = block("QM", unsequenced, quoteBlock, longQuote);
export const Qm = block("Qm", unsequenced, quoteBlock, longQuote);

const blockReply = { ...timedRequest, blockStatus: status, quoteCount: u16, validQuoteCount: u16 };
const quoteReply = { quoteStatus: status, sequence: u64 };
export const QS = block("QS", unsequenced, blockReply, quoteReply);
export const Qs = block("Qs", unsequenced, blockReply, { ...quoteReply, bidSequence: u64, askSequence: u64 });

/** Underlying purge and market re-entry. A request may leave off its `instrumentType`, and is then simple. */
export const Pu = message("Pu", unsequenced, { ...timedRequest, underlying, instrumentType: char }, 1);
export const Pr = message("Pr", unsequenced, { ...timedRequest, status, sequence: u64 });
export const RU = message("RU", unsequenced, { ...request, underlying, instrumentType: char }, 1);
export const RR = message("RR", unsequenced, { ...request, status, reserved: alpha(8) });

/** Purge and re-entry notifications. `messageId` is blank when the system acted. A reconnect does not replay them. */
const notice = { ...time, badge, underlying };
export const NU = message("NU", unsequenced, { ...notice, purgeReason: char, messageId: id8, sequence: u64 });
export const NR = message("NR", unsequenced, { ...notice, reentryScope: char, messageId: id8, reserved: alpha(8) });
export const ND = message("ND", unsequenced, {
  ...time,
  ...request,
  instrumentId: u32,
  purgeReason: char,
  sequence: u64,
  reserved: alpha(16),
});

/** An execution of a quote. The side is the market maker's. */
export const NE = message("NE", sequenced, {
  ...time,
  badge,
  instrumentId: u32,
  messageId: id8,
  auctionId: u32,
  price: px4,
  side: char,
  contracts: u32,
  liquidity: u8,
  crossId: u32,
  matchId: u32,
});

/** System event. */
export const AS = message("AS", sequenced, { ...time, eventCode: char, version: u8, subVersion: u8 });

/** Instrument directory. `securitySymbol` is the option root, and `expiration` is packed as in `Series`. */
export const AD = message("AD", sequenced, {
  ...time,
  instrumentId: u32,
  securitySymbol: alpha(ROOT_LENGTH),
  expiration: u16,
  strike: px4,
  optionType: char,
  underlying,
  closingType: char,
  tradable: char,
  mpv: char,
  reserved: alpha(16),
});

/** Trading action. */
export const AH = message("AH", sequenced, { ...time, instrumentId: u32, tradingState: char });

/** Underlying permission. */
export const AP = message("AP", sequenced, { ...notice, permitted: char });
