import type { ReportKind } from "@quoteguard/protocols/fix/settings";
import type { Outlet } from "./outlet.ts";

/** A venue that sends each fill as both kinds of report may send either first. */
const PATIENCE_MS = 500;
/** A counted fill stands for its twin for one or two of these. Or a busy morning would cover an afternoon's lost fills. */
const TWIN_MS = 30_000;

enum Contracts {
  /** Those in the kind that is counted, less those in the other kind. */
  Balance = 0,
  /** Those counted since `agedMs`. */
  Recent = 1,
}

const OTHER_KIND: Record<ReportKind, string> = {
  execution: "TradeCaptureReports (35=AE), which only `fix.reports: trade-capture` counts",
  "trade-capture": "ExecutionReports (35=8), which only `fix.reports: execution` counts",
};

/** Turns health red when a drop copy's fills come only as the kind of report that is not counted. */
export class OtherReports {
  private readonly contracts: Float64Array = new Float64Array(2);
  private agedMs = 0;
  private behindSinceMs: number | undefined = undefined;
  private isRaised = false;

  constructor(
    private readonly outlet: Outlet,
    private readonly kind: ReportKind,
  ) {}

  counted(contracts: number): void {
    // Once the right kind comes, what is past can no longer be made up for.
    if (this.isRaised && this.contracts[Contracts.Balance] < 0) this.contracts[Contracts.Balance] = 0;
    this.contracts[Contracts.Balance] += contracts;
    this.contracts[Contracts.Recent] += contracts;
  }

  passedOver(contracts: number): void {
    this.contracts[Contracts.Balance] -= contracts;
  }

  watch(nowMs: number): void {
    if (nowMs - this.agedMs >= TWIN_MS) this.age(nowMs);
    this.behindSinceMs = this.contracts[Contracts.Balance] < 0 ? (this.behindSinceMs ?? nowMs) : undefined;
    const isDue = nowMs - (this.behindSinceMs ?? nowMs) >= PATIENCE_MS;
    if (isDue === this.isRaised) return;
    this.isRaised = isDue;
    const { feed, name } = this.outlet;
    const message = `fills of feed ${name} are not counted: they come as ${OTHER_KIND[this.kind]}`;
    feed.reporter.problem(`reports:${name}`, isDue ? message : undefined);
    if (isDue) this.outlet.alarm(message);
  }

  private age(nowMs: number): void {
    const { contracts } = this;
    contracts[Contracts.Balance] = Math.min(contracts[Contracts.Balance], contracts[Contracts.Recent]);
    contracts[Contracts.Recent] = 0;
    this.agedMs = nowMs;
  }
}
