import { formatMoney, isPresent, toCount } from "../../model/amount.ts";
import type { OrderNotification, OrderRejectNotification } from "../../model/orders.ts";
import type { NotificationHeader } from "../../model/terms.ts";
import { type Directory, Space } from "../../records/directory.ts";
import { Id } from "../../records/layout.ts";
import { type Notice, NoticeType } from "../merge/notice.ts";
import {
  blockReasonName,
  FIGURE_NAMES,
  Figure,
  isInDollars,
  ORDER_REJECT_REASONS,
  type OrderNotice,
} from "./order-notice.ts";

export function toOrderNotification(
  header: NotificationHeader,
  { type, order }: Notice,
  directory: Directory,
): OrderNotification {
  const participant = directory.names(Space.Participant)[order.participant];
  if (type === NoticeType.OrderUnblock) return { ...header, type: "order-unblock", participant };
  if (type === NoticeType.OrderBlock) {
    return {
      ...header,
      type: "order-block",
      participant,
      reason: blockReasonName(order.reason),
      cancelOrders: order.cancelOrders,
      ...(order.program !== Id.None && { program: directory.names(Space.Program)[order.program] }),
      periodMs: order.periodMs,
      limit: toCount(order.figures, Figure.Limit),
      value: toCount(order.figures, Figure.Value),
    };
  }
  const id = order.id.toString();
  if (type === NoticeType.OrderAccept) {
    // Nearly every order ends here, and spreading the header would cost more than checking the order did.
    return { event: header.event, time: header.time, type: "order-accept", participant, id };
  }
  const reason = ORDER_REJECT_REASONS[order.reason];
  return { ...header, type: "order-reject", participant, id, reason, ...figuresOf(order) };
}

type Figures = Pick<OrderRejectNotification, (typeof FIGURE_NAMES)[number]>;

function figuresOf({ figures, reason }: OrderNotice): Figures {
  const read = isInDollars(reason) ? formatMoney : toCount;
  const present = FIGURE_NAMES.flatMap((name, i) => (isPresent(figures, i * 2) ? [[name, read(figures, i * 2)]] : []));
  return Object.fromEntries(present);
}
