import type { ReportKind } from "@quoteguard/protocols/fix/settings";
import type { Outlet } from "./outlet.ts";

/** A venue that sends each fill as both kinds of report may send either first. */
const PATIENCE_MS = 500;

const OTHER_KIND: Record<ReportKind, string> = {
  execution: "TradeCaptureReports (35=AE), which only `fix.reports: trade-capture` counts",
  "trade-capture": "ExecutionReports (35=8), which only `fix.reports: execution` counts",
};

/** Turns health red when a drop copy's fills come only as the kind of report that is not counted. */
export class OtherReports {
  /** Contracts in the kind that is counted, less those in the other kind. */
  private readonly balance: Float64Array = new Float64Array(1);
  private behindSinceMs: number | undefined = undefined;
  private isRaised = false;

  constructor(
    private readonly outlet: Outlet,
    private readonly kind: ReportKind,
  ) {}

  counted(contracts: number): void {
    // Once the right kind comes, what is past can no longer be made up for.
    this.balance[0] = (this.isRaised ? Math.max(0, this.balance[0]) : this.balance[0]) + contracts;
  }

  passedOver(contracts: number): void {
    this.balance[0] -= contracts;
  }

  watch(nowMs: number): void {
    this.behindSinceMs = this.balance[0] < 0 ? (this.behindSinceMs ?? nowMs) : undefined;
    const isDue = nowMs - (this.behindSinceMs ?? nowMs) >= PATIENCE_MS;
    if (isDue === this.isRaised) return;
    this.isRaised = isDue;
    const { feed, name } = this.outlet;
    const message = `fills of feed ${name} are not counted: they come as ${OTHER_KIND[this.kind]}`;
    feed.reporter.problem(`reports:${name}`, isDue ? message : undefined);
    if (isDue) this.outlet.alarm(message);
  }
}
