import { type FixField, type FixMessage, formatTimestamp, reasonIn } from "@quoteguard/protocols/fix/message";
import { PurgeMsgType, PurgeTag } from "@quoteguard/protocols/fix/purge-tags";
import { MsgType, Tag } from "@quoteguard/protocols/fix/tags";
import { printable } from "@quoteguard/protocols/protocol-error";
import type { CboePortSettings, FixPortSettings } from "./settings.ts";

export interface FixPurge {
  id: string;
  badge: string;
  /** `undefined` stands for all. */
  underlying: string | undefined;
  blocks: boolean;
}

/** How a venue spells a purge and its answer. */
export interface FixForm {
  type: string;
  fieldsOf(purge: FixPurge): FixField[];
  /** `undefined` for a message that is no final answer to a purge. */
  answerIn(message: FixMessage): { id: string | undefined; refusal?: string } | undefined;
}

const MASS_CANCEL_COMPLETE = "M";

/** Cboe's purge request, 35=F with tag 7700. */
export function cboePurge({ lockout, keepGtc }: CboePortSettings): FixForm {
  return {
    type: PurgeMsgType.OrderCancelRequest,
    fieldsOf: ({ id, badge, underlying, blocks }) => [
      [PurgeTag.OnBehalfOfCompID, badge],
      [Tag.TransactTime, formatTimestamp(Date.now())],
      // F takes only this EFID. A asks for a summary, and has the ports that lost quotes told.
      [PurgeTag.MassCancelInst, `FA${lockout && blocks ? "L" : "N"}${keepGtc ? "BP" : ""}`],
      [PurgeTag.MassCancelID, id],
      [Tag.Symbol, underlying],
    ],
    answerIn(message: FixMessage): ReturnType<FixForm["answerIn"]> {
      const id = message.get(PurgeTag.MassCancelID);
      if (message.type === PurgeMsgType.OrderCancelReject) return { id, refusal: reasonIn(message) };
      const isDone = message.type === MsgType.ExecutionReport && message.is(Tag.ExecType, MASS_CANCEL_COMPLETE);
      return isDone ? { id } : undefined;
    },
  };
}

enum QuoteCancelType {
  ForUnderlying = 3,
  All = 4,
}
const ACKNOWLEDGE_EACH = 2;
/** Values of QuoteStatus: accepted, and the five ways of saying cancelled. */
const DONE = ["0", "1", "2", "3", "4", "17"];
const PENDING = "10";

/** The standard QuoteCancel, 35=Z. */
export function quoteCancel({ badgeTag, version }: FixPortSettings): FixForm {
  // From FIX 4.4 on, an entry's underlyings are a group of their own.
  const entryOf = (underlying: string): FixField[] => [
    [Tag.Symbol, underlying],
    [PurgeTag.NoUnderlyings, version === "4.2" ? undefined : 1],
    [PurgeTag.UnderlyingSymbol, underlying],
  ];
  return {
    type: PurgeMsgType.QuoteCancel,
    fieldsOf: ({ id, badge, underlying }) => [
      [badgeTag, badge],
      [PurgeTag.QuoteID, id],
      [PurgeTag.QuoteCancelType, underlying === undefined ? QuoteCancelType.All : QuoteCancelType.ForUnderlying],
      [PurgeTag.QuoteResponseLevel, ACKNOWLEDGE_EACH],
      [PurgeTag.NoQuoteEntries, underlying === undefined ? 0 : 1],
      ...(underlying === undefined ? [] : entryOf(underlying)),
    ],
    answerIn(message: FixMessage): ReturnType<FixForm["answerIn"]> {
      if (message.type !== PurgeMsgType.QuoteAcknowledgement && message.type !== PurgeMsgType.QuoteStatusReport)
        return undefined;
      const [id, status] = [message.get(PurgeTag.QuoteID), message.get(PurgeTag.QuoteStatus)];
      if (status === undefined || status === PENDING) return undefined;
      if (DONE.includes(status)) return { id };
      return { id, refusal: `${reasonIn(message)} (297=${printable(status.slice(0, 10))})` };
    },
  };
}
