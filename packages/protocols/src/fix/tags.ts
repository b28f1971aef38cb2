/** The FIX tags that we read or write, under their names in the specification. */
export enum Tag {
  Account = 1,
  BeginSeqNo = 7,
  BeginString = 8,
  BodyLength = 9,
  CheckSum = 10,
  EndSeqNo = 16,
  ExecID = 17,
  ExecRefID = 19,
  ExecTransType = 20,
  LastPx = 31,
  LastShares = 32,
  MsgSeqNum = 34,
  MsgType = 35,
  NewSeqNo = 36,
  OrderQty = 38,
  OrdStatus = 39,
  PossDupFlag = 43,
  RefSeqNum = 45,
  SenderCompID = 49,
  SenderSubID = 50,
  SendingTime = 52,
  Side = 54,
  Symbol = 55,
  TargetCompID = 56,
  TargetSubID = 57,
  Text = 58,
  TransactTime = 60,
  PossResend = 97,
  EncryptMethod = 98,
  HeartBtInt = 108,
  TestReqID = 112,
  OrigSendingTime = 122,
  GapFillFlag = 123,
  DeliverToCompID = 128,
  ResetSeqNumFlag = 141,
  ExecType = 150,
  LeavesQty = 151,
  SecurityType = 167,
  MaturityMonthYear = 200,
  PutOrCall = 201,
  StrikePrice = 202,
  MaturityDay = 205,
  RefTagID = 371,
  RefMsgType = 372,
  SessionRejectReason = 373,
  ClearingAccount = 440,
  MultiLegReportingType = 442,
  PartyID = 448,
  PartyRole = 452,
  CFICode = 461,
  TradeReportTransType = 487,
  MaturityDate = 541,
  Username = 553,
  Password = 554,
  TradeReportID = 571,
  TradeReportRefID = 572,
  TradeReportType = 856,
  TradeID = 1003,
  DefaultApplVerID = 1137,
}

export type TagName = keyof typeof Tag;

export enum MsgType {
  Heartbeat = "0",
  TestRequest = "1",
  ResendRequest = "2",
  Reject = "3",
  SequenceReset = "4",
  Logout = "5",
  ExecutionReport = "8",
  Logon = "A",
  TradeCaptureReport = "AE",
  /** Cboe's and MIAX's own message for a bust or a correction. */
  TradeCancelOrCorrect = "UCC",
}

/** The data fields of FIX 4.4 and 5.0 whose length is given by the tag one below their own. */
const DATA_TAGS = [
  91, 96, 213, 349, 351, 353, 355, 357, 359, 361, 363, 365, 446, 619, 622, 1185, 1278, 1281, 1283, 1398, 1402, 1404,
  1469,
];
const SIGNATURE = 89;
const SIGNATURE_LENGTH = 93;

/** For each field that may hold any byte, the delimiter included, the tag that gives its length. For all others, 0. */
export const LENGTH_TAGS: Uint16Array = new Uint16Array(Math.max(...DATA_TAGS) + 1);
for (const tag of DATA_TAGS) LENGTH_TAGS[tag] = tag - 1;
LENGTH_TAGS[SIGNATURE] = SIGNATURE_LENGTH;
