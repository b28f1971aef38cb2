/** The tags that only purges and their answers use. The last two are Cboe's own. */
export const PurgeTag = {
  OnBehalfOfCompID: 115,
  QuoteID: 117,
  NoQuoteEntries: 295,
  QuoteStatus: 297,
  QuoteCancelType: 298,
  QuoteResponseLevel: 301,
  UnderlyingSymbol: 311,
  BusinessRejectRefID: 379,
  NoUnderlyings: 711,
  MassCancelID: 7695,
  MassCancelInst: 7700,
} as const;

export const PurgeMsgType = {
  OrderCancelReject: "9",
  OrderCancelRequest: "F",
  QuoteCancel: "Z",
  QuoteAcknowledgement: "b",
  BusinessMessageReject: "j",
  QuoteStatusReport: "AI",
} as const;
