import { compareOrders } from "../orders.ts";
import { report, sized } from "../support/figures.ts";

report(compareOrders(sized(15, 3)));
