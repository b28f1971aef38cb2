import type { Effect, RunTotals, Scenario } from "@quoteguard/console/report/tuning";
import { formatInstant, type Instant, NANOS_PER_MS, nanosBetween } from "@quoteguard/core/model/time/instant";
import { ExecutionWord, Id, Kind, kindOf, Word } from "@quoteguard/core/records/layout";
import { Outcome, Reason, reasonNames } from "@quoteguard/core/records/verdict";
import { type Notice, NoticeType } from "@quoteguard/core/rules/merge/notice";
import { readTotals } from "@quoteguard/core/rules/merge/tally";
import { type Listener, Player, type Trial } from "./player.ts";
import { bookKey, dollarsOf, type Tape } from "./tape.ts";
import { timelinePart } from "./timeline.ts";

export interface BookResult {
  effect: Effect;
  /** The most trips of its own on any one day. */
  worstDayTrips: number;
  /** Whether a trip of its own was the one that exceeded the Multi-Trigger count. */
  setOffLock: boolean;
  /** Empty unless the run was of the whole. */
  details: Pick<Scenario, "purgedIn" | "largest">;
}

export interface RunResult {
  totals: RunTotals;
  unknownQuoteExecutions: number;
  /** Of the books that were played. */
  books: Map<number, BookResult>;
  /** For each of the tape's `groupBooks`. */
  groupTrips: number[];
}

export function measureEffects(tape: Tape, trial: Trial): RunResult {
  const player = new Player(tape, trial);
  const meter = new Meter(tape, trial, player);
  player.play(meter);
  const { purges, unknownQuoteExecutions } = readTotals(player.rules.merge.tally);
  const isWhole = trial.multiTriggerOf === undefined;
  const hasPrices = tape.pricedExecutions > 0;
  const { trips } = meter;
  const books = new Map([...meter.accounts].map(([book, account]) => [book, account.result(isWhole, hasPrices)]));
  const sum = (field: keyof Effect): number =>
    [...books.values()].reduce((all, { effect }) => all + (effect[field] ?? 0), 0);
  const multiTriggerPurges = purges["multi-trigger"];
  const totals: RunTotals = {
    purges: meter.purges,
    trips,
    multiTriggerPurges,
    otherPurges: meter.purges - trips - multiTriggerPurges,
    outMs: sum("outMs"),
    contractsAvoided: sum("contractsAvoided"),
    dollarsAvoided: hasPrices ? sum("dollarsAvoided") : undefined,
  };
  const groupTrips = tape.groupBooks.map(({ books: [first] }) => meter.accounts.get(first)?.groupTrips ?? 0);
  return { totals, unknownQuoteExecutions, books, groupTrips };
}

/** Charges to each book the purges that the settings decide, and what follows from them. */
class Meter implements Listener {
  readonly accounts = new Map<number, Account>();
  purges = 0;
  /** The purges for a threshold, of which a group's trip sends one to each badge. */
  trips = 0;
  /** Those that have been decided. The notices of each come before it is counted. */
  private executions = 0;
  private readonly words: Int32Array;
  /** By `bookKey`, and with `Id.All` for all of a badge's. */
  private readonly inScope = new Map<number, Account[]>();

  constructor(
    private readonly tape: Tape,
    private readonly trial: Trial,
    private readonly player: Player,
  ) {
    this.words = new Int32Array(tape.records);
    tape.books.forEach(({ badge, optionsClass, executions }, book) => {
      if (executions === 0 || trial.sets?.has(book) === false) return;
      const account = new Account();
      const ofBadge = this.inScope.get(bookKey(badge, Id.All)) ?? [];
      ofBadge.push(account);
      this.accounts.set(book, account);
      this.inScope.set(bookKey(badge, optionsClass), [account]).set(bookKey(badge, Id.All), ofBadge);
    });
  }

  execution(book: number, words: Int32Array, at: number, outcome: Outcome): void {
    const execution = this.executions++;
    if (outcome !== Outcome.Late && outcome !== Outcome.Tripped) return;
    const account = this.accounts.get(book) as Account;
    // One that is late for its badge can still trip the group, and is avoided all the same.
    account.missed(execution, words[at + ExecutionWord.Quantity], dollarsOf(words, at));
    const isLocked = this.player.rules.merge.groups.locked[this.tape.books[book].badge];
    if (outcome === Outcome.Tripped && isLocked) account.setOffLock = true;
    if (account.effect.worstDay > (this.trial.giveUpAbove ?? Infinity)) this.player.leaveOut(book);
  }

  notice({ type, badge, optionsClass, reasons, seconds, nanos, aboutGroup }: Notice): void {
    const time = { seconds: seconds >>> 0, nanos };
    const accounts = this.inScope.get(bookKey(badge, optionsClass)) ?? [];
    if (type === NoticeType.Reentry) {
      // `reenter` for every class leaves the blocks of a contract limit.
      for (const account of accounts)
        if (aboutGroup || optionsClass !== Id.All || !account.needsDecrement) account.back(time);
    }
    if (type !== NoticeType.Purge) return;
    this.purges++;
    if (reasons & (Reason.Rolling | Reason.ContractLimit)) this.trips++;
    if ((reasons & (Reason.Rolling | Reason.ContractLimit | Reason.MultiTrigger)) === 0) return;
    for (const account of accounts)
      account.purged(time, this.executions, reasons, timelinePart(this.tape.timeline, time));
    if (aboutGroup && optionsClass !== Id.All) for (const account of accounts) account.groupTrips++;
  }

  other(at: number): void {
    if (kindOf(this.words[at + Word.Head]) !== Kind.NewDay) return;
    for (const account of this.accounts.values()) account.newDay();
  }
}

/** Time out of the market, from a purge to its re-entry. A lock that follows a trip at once is part of it. */
interface Absence {
  since: Instant;
  /** The number of the execution that caused it, which stands. */
  execution: number;
  reasons: number;
  contractsAvoided: number;
}

const MAX_LARGEST = 5;

class Account {
  needsDecrement = false;
  setOffLock = false;
  groupTrips = 0;
  readonly effect: Effect = { purges: 0, worstDay: 0, outMs: 0, contractsAvoided: 0 };
  private readonly purgedIn: number[] = [];
  private today = { purges: 0, trips: 0 };
  private worstDayTrips = 0;
  private absence: Absence | undefined;
  private readonly largest: Absence[] = [];
  private outNanos = 0;
  private dollarsAvoided = 0;

  purged(time: Instant, execution: number, reasons: number, part: number): void {
    const { effect, today } = this;
    effect.purges++;
    effect.worstDay = Math.max(effect.worstDay, ++today.purges);
    if (reasons !== Reason.MultiTrigger) this.worstDayTrips = Math.max(this.worstDayTrips, ++today.trips);
    if (this.purgedIn.at(-1) !== part) this.purgedIn.push(part);
    this.needsDecrement = reasons === Reason.ContractLimit;
    this.absence ??= { since: time, execution, reasons: 0, contractsAvoided: 0 };
    this.absence.reasons |= reasons;
  }

  missed(execution: number, contracts: number, dollars: number): void {
    if (this.absence === undefined || this.absence.execution === execution) return;
    this.absence.contractsAvoided += contracts;
    this.dollarsAvoided += dollars;
  }

  back(time: Instant): void {
    const { absence, largest } = this;
    if (absence === undefined) return;
    this.absence = undefined;
    this.outNanos += nanosBetween(absence.since, time);
    this.effect.contractsAvoided += absence.contractsAvoided;
    const place = largest.findLastIndex((other) => other.contractsAvoided >= absence.contractsAvoided) + 1;
    largest.splice(place, 0, absence);
    largest.splice(MAX_LARGEST);
  }

  newDay(): void {
    this.today = { purges: 0, trips: 0 };
  }

  /** The details cost more to put into words and to post than the run of a small book does. */
  result(withDetails: boolean, withDollars: boolean): BookResult {
    const { effect, worstDayTrips, setOffLock, purgedIn, outNanos } = this;
    const largest = (withDetails ? this.largest : []).map(({ since, reasons, contractsAvoided }) => ({
      time: formatInstant(since),
      reasons: reasonNames(reasons),
      contractsAvoided,
    }));
    const details = { purgedIn: withDetails ? purgedIn : [], largest };
    const outMs = Math.round(outNanos / NANOS_PER_MS);
    const dollarsAvoided = withDollars ? Math.round(this.dollarsAvoided) : undefined;
    return { effect: { ...effect, outMs, dollarsAvoided }, worstDayTrips, setOffLock, details };
  }
}
