import type { Interest } from "./book/interest.ts";
import type { AllocationRule } from "./notifications.ts";

/** What one badge's quotes have traded. */
export interface BadgeSummary {
  badge: string;
  contracts: number;
  /** Calls bought and puts sold, less calls sold and puts bought: a signed count of contracts. */
  delta: number;
  /** Purges that it did not ask for. */
  purges: number;
}

export interface VenueSummary {
  trades: number;
  /** Option contracts traded. */
  contracts: number;
  /** Equity shares traded. */
  shares: number;
  /** Contracts that went to a Primary Market Maker as orders of 5 or fewer. */
  fiveOrFewerContracts: number;
  /** Their percentage of all contracts, to two decimals. MRX Options 3, Section 10(c)(1)(D) reviews it against 40. */
  fiveOrFewerPercentage: number;
  /** Each badge that has quoted, in the order of its first quote. */
  badges: BadgeSummary[];
}

export class Tally {
  private trades = 0;
  private contracts = 0;
  private shares = 0;
  private fiveOrFewerContracts = 0;
  private readonly badges = new Map<string, BadgeSummary>();

  countTrade(quantity: number, rule: AllocationRule, isOption: boolean): void {
    this.trades++;
    if (isOption) this.contracts += quantity;
    else this.shares += quantity;
    if (rule === "five-or-fewer") this.fiveOrFewerContracts += quantity;
  }

  countQuote(badge: string): BadgeSummary {
    let summary = this.badges.get(badge);
    if (summary === undefined) {
      summary = { badge, contracts: 0, delta: 0, purges: 0 };
      this.badges.set(badge, summary);
    }
    return summary;
  }

  countExecution(quote: Interest, quantity: number, put: boolean): void {
    const summary = this.countQuote(quote.owner);
    summary.contracts += quantity;
    summary.delta += (quote.side === "buy") === put ? -quantity : quantity;
  }

  countPurge(badge: string): void {
    const summary = this.badges.get(badge);
    if (summary !== undefined) summary.purges++;
  }

  summary(): VenueSummary {
    const { trades, contracts, shares, fiveOrFewerContracts } = this;
    const fiveOrFewerPercentage = contracts === 0 ? 0 : Math.round((fiveOrFewerContracts * 10_000) / contracts) / 100;
    const badges = [...this.badges.values()].map((badge) => ({ ...badge }));
    return { trades, contracts, shares, fiveOrFewerContracts, fiveOrFewerPercentage, badges };
  }
}
