import type { Settings } from "../../model/settings.ts";
import { ForwardTime } from "../../model/time/forward-time.ts";
import { TimeZone } from "../../model/time/time-zone.ts";
import { Directory, Space } from "../../records/directory.ts";
import {
  ConfiguredWord,
  Flag,
  Id,
  JoinWord,
  Kind,
  kindOf,
  loginOf,
  NameWord,
  NewDayWord,
  SeriesWord,
  Word,
} from "../../records/layout.ts";
import type { RecordBatch, Records } from "../../records/records.ts";
import { appendText, TextBuffer } from "../../records/text.ts";
import { appendThresholds, ThresholdsReader } from "../../records/thresholds-record.ts";
import { readSetting, SettingTable } from "../../rules/orders/setting-table.ts";
import { ThresholdSets } from "../../rules/thresholds/threshold-sets.ts";
import { ClusterMark } from "../cluster/cluster-mark.ts";
import { applySetChanges, withSetsOf } from "../reload/set-changes.ts";
import { ClassListing } from "./class-listing.ts";
import { Instruments } from "./instruments.ts";
import { NameShares } from "./name-shares.ts";
import { legOf, NoLeg, SeenIds } from "./seen-ids.ts";

/** The time of the latest event. */
export class Clock extends ForwardTime {
  /** The second at which the day ends, and its date packed like an expiration. Both are 0 before the first event. */
  dayEnd = 0;
  date = 0;

  isLaterDay(seconds: number): boolean {
    return seconds >>> 0 >= this.dayEnd >>> 0;
  }
}

/** All that the sequencer remembers. It follows from the records that it wrote, so a journal or a snapshot restores it. */
export class SequencerState {
  readonly directory: Directory = new Directory();
  readonly thresholds: ThresholdSets = new ThresholdSets();
  /** A group stands in the place of the badge. */
  readonly groupThresholds: ThresholdSets = new ThresholdSets();
  /** Whether the rules have been told to keep what delayed fills need. */
  keepsHistory = false;
  /** For checking events against the programs and the bounds on periods. A snapshot takes them from the merge. */
  readonly orderSettings: SettingTable = new SettingTable();
  readonly instruments: Instruments = new Instruments(this.directory);
  readonly ids: SeenIds = new SeenIds();
  readonly nameShares: NameShares = new NameShares();
  readonly clock: Clock = new Clock();
  readonly cluster: ClusterMark = new ClusterMark();
  /** The configuration as it was last applied. Changes made by events are not in it. */
  settings: Settings = {};
  zone: TimeZone = new TimeZone();
  listing: ClassListing = new ClassListing();
  readonly sets: ThresholdsReader = new ThresholdsReader();
  private readonly text: TextBuffer = new TextBuffer();
  private readonly note: TextBuffer = new TextBuffer();

  /** The class of an upper-case root. `underlying` is what an exchange's directory says, where there is one. */
  classOfRoot(root: string, underlying?: string): string {
    return this.listing.classOfRoot(root, underlying);
  }

  /** An event may name a class by any of its listed roots. */
  classNamed(name: string): string {
    return this.listing.classNamed(name);
  }

  /** As `classNamed`, and by an adjusted root too: a class BABA2 of its own would hold no series, and protect none. */
  classMeant(name: string): string {
    const isClass = this.listing.has(name) || this.directory.find(Space.Class, name) !== Id.None;
    return isClass ? this.classNamed(name) : this.classOfRoot(name);
  }

  /** Takes in a stored record. */
  observe(records: Records, at: number): void {
    const record = records.words;
    const owner = record[at + Word.Owner];
    const kind = kindOf(record[at + Word.Head]);
    switch (kind) {
      case Kind.Text:
        this.text.collect(records, at);
        return;
      case Kind.Note:
        this.note.collect(records, at);
        return;
      case Kind.SeenIds:
      case Kind.SeenLegs:
      case Kind.EarlierIds:
        this.ids.restore(kind, record, at);
        return;
      case Kind.Execution:
        if (this.note.length > 0) this.rememberId(record, at);
        break;
      case Kind.LostFill:
        this.ids.add(owner, this.note, record[at + Word.Class], NoLeg.Lost, false);
        break;
      case Kind.Name:
        this.directory.define(record, at, this.text.toString());
        if (record[at + Word.Origin] !== 0)
          this.nameShares.add(loginOf(record[at + Word.Origin]), record[at + NameWord.Space], 1);
        break;
      case Kind.NameShare:
        this.nameShares.restore(record, at);
        break;
      case Kind.Join:
        this.directory.join(owner, record[at + JoinWord.Group]);
        break;
      case Kind.FurtherSetting:
        this.sets.collect(records, at);
        return;
      case Kind.Thresholds:
        this.thresholds.set(owner, record[at + Word.Class], this.sets.read(records, at));
        break;
      case Kind.GroupThresholds:
        this.groupThresholds.set(owner, record[at + Word.Class], this.sets.read(records, at));
        break;
      case Kind.KeepHistory:
        this.keepsHistory = true;
        break;
      case Kind.OrderSetting:
        this.orderSettings.set(readSetting(records, at));
        break;
      case Kind.Instrument:
        this.instruments.define(record, at);
        break;
      case Kind.NewDay:
      case Kind.Clock:
        this.ids.startDay((record[at + Word.Head] & Flag.Legs) !== 0);
        this.instruments.forgetExpired(record[at + NewDayWord.PreviousDate], record[at + NewDayWord.Date]);
        this.clock.dayEnd = record[at + NewDayWord.End];
        this.clock.date = record[at + NewDayWord.Date];
        break;
      case Kind.ClusterStart:
      case Kind.ClusterTrigger:
      case Kind.ClusterPosition:
      case Kind.ClusterCaughtUp:
      case Kind.ClusterState:
        this.cluster.observe(kind, records, at, this.note);
        break;
      case Kind.Configured:
        this.adopt(JSON.parse(this.note.toString()), record[at + ConfiguredWord.KeepsSets] === 1);
        break;
      case Kind.SetsConfigured:
        applySetChanges(this.settings, JSON.parse(this.note.toString()));
        break;
    }
    this.text.clear();
    this.note.clear();
    this.clock.moveTo(record[at + Word.Seconds], record[at + Word.Nanos]);
  }

  snapshot(out: RecordBatch): void {
    appendText(out, Kind.Note, JSON.stringify(this.settings));
    out.append(Kind.Configured, 0, 0);
    const clock = out.append(Kind.Clock, 0, 0);
    out.records.words[clock + Word.Seconds] = this.clock.seconds;
    out.records.words[clock + Word.Nanos] = this.clock.nanos;
    out.records.words[clock + NewDayWord.End] = this.clock.dayEnd;
    out.records.words[clock + NewDayWord.Date] = this.clock.date;
    this.ids.snapshot(out);
    this.directory.snapshot(out);
    this.nameShares.snapshot(out);
    this.instruments.snapshot(out);
    if (this.keepsHistory) out.append(Kind.KeepHistory, 0, Id.All);
    snapshotSets(this.thresholds, Kind.Thresholds, out);
    snapshotSets(this.groupThresholds, Kind.GroupThresholds, out);
  }

  private rememberId(record: Int32Array, at: number): void {
    const head = record[at + Word.Head];
    const leg = head & Flag.Legs ? legOf(record[at + SeriesWord.Low], head) : NoLeg.Bare;
    this.ids.add(
      record[at + Word.Owner],
      this.note,
      this.directory.lastingHigh(record[at + SeriesWord.High]),
      leg,
      false,
    );
  }

  private adopt(settings: Settings, keepsSets: boolean): void {
    if (settings.timeZone !== this.settings.timeZone) this.zone = new TimeZone(settings.timeZone);
    this.settings = keepsSets ? withSetsOf(this.settings, settings) : settings;
    this.listing = new ClassListing(settings.classes);
  }
}

function snapshotSets(sets: ThresholdSets, kind: Kind, out: RecordBatch): void {
  for (const { badge, optionsClass, thresholds } of sets.all()) {
    appendThresholds(out, kind, thresholds, (part) => out.append(part, badge, optionsClass));
  }
}
