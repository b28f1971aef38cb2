import { explainSeq, nothingToExplain } from "@quoteguard/analysis/explain/by-seq";
import { Explainer } from "@quoteguard/analysis/explain/explainer";
import { firstSettings } from "@quoteguard/analysis/history/journal-events";
import { ReenterAfter } from "@quoteguard/analysis/history/reenter-after";
import { RowFeed } from "@quoteguard/analysis/history/row-feed";
import { isInScope, type Scope } from "@quoteguard/analysis/history/scope";
import { readFrames, type StoredJournal } from "@quoteguard/analysis/history/stored-journal";
import { Intake } from "@quoteguard/core/intake/intake";
import type { Delivery } from "@quoteguard/core/model/delivery";
import type { Explanation } from "@quoteguard/core/model/explanation";
import { InputError } from "@quoteguard/core/model/input-error";
import type { Notification } from "@quoteguard/core/model/notifications";
import { TimeZone } from "@quoteguard/core/model/time/time-zone";
import { readDeliveries, withDeliveries } from "@quoteguard/feed-adapter/purge-ports/delivery-log";
import { type InputOptions, journalAsSent, openEvents, reportingTo, warnOfUnusedConfig } from "../history/input.ts";
import { dataDirIn } from "../history/locate.ts";
import { Printer } from "../output/printer.ts";
import { toText } from "./text.ts";

export interface ExplainOptions extends InputOptions, Scope {
  event?: number;
  seq?: number;
  format: "text" | "jsonl" | "json";
}

/** Prints the explanations that the flags choose, as they are found. */
export async function explain(named: string | undefined, options: ExplainOptions): Promise<void> {
  const path = named ?? (await dataDirIn(options.config));
  const journal = journalAsSent(path, options);
  const run = new Run(options);
  if (journal !== undefined && named !== undefined) warnOfUnusedConfig(options, run.printer);
  try {
    await (journal === undefined ? run.readEvents(path) : run.readJournal(journal));
  } finally {
    await run.close();
  }
  run.reportAbsence();
}

class Run {
  readonly printer = new Printer("jsonl", undefined);
  private readonly explainer = new Explainer({
    wants: (notification, seq) => this.wants(notification, seq),
    explained: (explanation) => this.found.push(explanation),
  });
  private readonly found: Explanation[] = [];
  /** Those that `--event` or `--seq` named, whether or not they can be explained. */
  private readonly named: Notification[] = [];
  private zone = new TimeZone();
  private reentries: ReenterAfter | undefined;
  /** By `seq`. */
  private readonly deliveries = new Map<number, Delivery[]>();
  private shown = true;
  private printed = 0;

  constructor(private readonly options: ExplainOptions) {}

  async readJournal(journal: StoredJournal): Promise<void> {
    const { seq } = this.options;
    this.zone = new TimeZone(firstSettings(journal).timeZone);
    await this.loadDeliveries(journal.disk.path(".."));
    if (seq !== undefined && journal.segment === undefined) {
      const explanation = await explainSeq(journal.disk, seq);
      if (!isInScope(this.options, explanation.notification)) {
        throw new InputError(`seq ${seq} is about another badge, class or participant`);
      }
      this.found.push(explanation);
      return;
    }
    // From the oldest start even for one file, as its first windows were filled in the file before.
    for (const { batch, shown } of readFrames(journal, { ...reportingTo(this.printer), from: "oldest" })) {
      this.shown = shown;
      this.explainer.decide(batch.records, 0, batch.end);
      if (this.found.length > 0) await this.print();
      if (this.isDone()) return;
    }
  }

  async readEvents(path: string): Promise<void> {
    const { config, read } = await openEvents(path, this.options);
    const { reenterAfter } = this.options;
    const intake = new Intake(config);
    const { batch } = intake.sequencer;
    const take = (): void => {
      this.explainer.decide(batch.records, 0, batch.end);
      batch.clear();
    };
    this.zone = new TimeZone(config.timeZone);
    this.reentries = reenterAfter === undefined ? undefined : new ReenterAfter(reenterAfter);
    const feed = new RowFeed(path, intake, { written: take, reentries: this.reentries });
    // A sink reads on by itself, so it could run past the one explanation that was asked for, and into a bad row.
    const sink = (this.options.event ?? this.options.seq) === undefined ? feed.sink : undefined;
    for await (const rows of read(this.printer, { sink })) {
      for (const row of rows) {
        feed.submit(row);
        if (this.isDone()) return;
      }
      await this.print();
    }
  }

  async close(): Promise<void> {
    await this.print();
    if (this.options.format === "json") await this.printer.print(this.printed === 0 ? "[]\n" : "\n]\n");
    this.printer.progress.clear();
  }

  reportAbsence(): void {
    const { event, seq } = this.options;
    const { rerun } = this.explainer;
    if (this.printed > 0) return;
    if (event === undefined && seq === undefined) {
      this.printer.tell("quoteguard: there is no purge to explain");
      return;
    }
    const [what, latest] = event === undefined ? [`seq ${seq}`, rerun.seq] : [`event ${event}`, rerun.event];
    if (this.named.length > 0 || (event ?? seq ?? 0) <= latest)
      throw new InputError(nothingToExplain(what, this.named));
    throw new InputError(`there is no ${what}: the last is ${latest}`);
  }

  private async loadDeliveries(dataDir: string): Promise<void> {
    const { deliveries, options, printer } = this;
    const all = await readDeliveries(dataDir, options.seq).catch(({ message }: Error) => {
      printer.tell(`quoteguard: warning: ${message}`);
      return [];
    });
    for (const delivery of all) {
      if (!deliveries.has(delivery.seq)) deliveries.set(delivery.seq, []);
      deliveries.get(delivery.seq)?.push(delivery);
    }
  }

  private wants(notification: Notification, seq: number): boolean {
    const { options } = this;
    this.reentries?.follow(notification);
    const isNamed = options.event === notification.event || options.seq === seq;
    if (!this.shown || !isInScope(options, notification)) return false;
    if (isNamed) this.named.push(notification);
    return isNamed || (options.event === undefined && options.seq === undefined);
  }

  private isDone(): boolean {
    const { event = Infinity, seq = Infinity } = this.options;
    return this.printer.closed || this.explainer.rerun.event > event || this.explainer.rerun.seq >= seq;
  }

  private async print(): Promise<void> {
    for (const explanation of this.found.splice(0))
      await this.printer.print(
        this.render(withDeliveries(explanation, this.deliveries.get(explanation.seq) ?? []), this.printed++ === 0),
      );
  }

  private render(explanation: Explanation, isFirst: boolean): string {
    const { format } = this.options;
    if (format === "text") return `${isFirst ? "" : "\n"}${toText(explanation, this.zone)}`;
    return format === "jsonl"
      ? `${JSON.stringify(explanation)}\n`
      : `${isFirst ? "[" : ","}\n${JSON.stringify(explanation)}`;
  }
}
