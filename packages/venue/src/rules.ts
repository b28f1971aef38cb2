import type { SequencerState } from "@quoteguard/core/intake/sequencer/sequencer-state";
import { parsePrice } from "@quoteguard/core/model/price";
import { foldName } from "@quoteguard/core/records/directory";
import type { MakerIdentity } from "./book/interest.ts";
import type { IncrementCategory, VenueSettings } from "./settings.ts";

/** Which roots make up a class is the protections' to say. */
export type Classes = Pick<SequencerState, "classOfRoot" | "classNamed">;

export interface ClassRules {
  /** In upper case. */
  readonly name: string;
  readonly primary: string | undefined;
  readonly increments: IncrementCategory;
  readonly tradeRangeAmount: number | undefined;
  readonly smallOrderSize: number;
  /** With one other order or quote at the price, and with more. */
  readonly preferredPercentages: readonly number[];
}

/** The settings with their defaults filled in, and the names that they and the events use. */
export class VenueRules {
  readonly auctionMs: number;
  readonly postingPeriodMs: number;
  readonly iterations: number;
  private readonly settings: VenueSettings;
  private readonly spellings = new Map<string, string>();
  private readonly classes: Classes;
  private readonly makers = new Map<string, MakerIdentity>();
  private readonly neverRepriced: ReadonlySet<string>;

  constructor(settings: VenueSettings, classes: Classes) {
    const { venue = {}, badges = {}, groups = {} } = settings;
    this.settings = settings;
    this.classes = classes;
    this.auctionMs = venue.auctionMs ?? 100;
    this.postingPeriodMs = venue.acceptableTradeRange?.postingPeriodMs ?? 1000;
    this.iterations = venue.acceptableTradeRange?.iterations ?? 5;

    for (const [name, { account, firm, antiInternalization = "badge" }] of Object.entries(badges)) {
      const badge = this.member(name);
      this.makers.set(badge, {
        badge,
        account: account === undefined ? undefined : foldName(account),
        firm: firm === undefined ? undefined : foldName(firm),
        antiInternalization,
      });
    }
    for (const badge of Object.values(groups).flatMap((group) => group.badges)) this.member(badge);
    this.neverRepriced = new Set(venue.cancelInsteadOfReprice?.map(foldName));
  }

  /** A badge or a participant as it was first spelt: letter case does not tell names apart. */
  member(name: string): string {
    const spelling = this.spellings.get(name) ?? this.spellings.get(foldName(name));
    if (spelling === undefined) this.spellings.set(foldName(name), name);
    return spelling ?? name;
  }

  /** A badge whose settings name no firm belongs to the participant that sends its order. */
  maker(badge: string, participant?: string): MakerIdentity {
    const known = this.makers.get(badge) ?? {
      badge,
      account: undefined,
      firm: undefined,
      antiInternalization: "badge",
    };
    return known.firm !== undefined || participant === undefined ? known : { ...known, firm: foldName(participant) };
  }

  reprices(member: string): boolean {
    return this.neverRepriced.size === 0 || !this.neverRepriced.has(foldName(member));
  }

  /** A class in upper case, from its name or that of a listed root. */
  classNamed(name: string): string {
    return this.classes.classNamed(foldName(name));
  }

  forRoot(root: string): ClassRules {
    const { venue = {} } = this.settings;
    const name = this.classes.classOfRoot(root);
    const own = Object.entries(venue.classes ?? {}).find(([key]) => this.classNamed(key) === name)?.[1];
    const increments = own?.increments ?? venue.increments ?? "penny";
    const amount = venue.acceptableTradeRange?.amounts[increments];
    return {
      name,
      primary: own?.primary === undefined ? undefined : this.member(own.primary),
      increments,
      tradeRangeAmount: amount === undefined ? undefined : parsePrice("amounts", amount),
      smallOrderSize: venue.smallOrderSize ?? 5,
      preferredPercentages: [venue.preferredPercentages?.oneOther ?? 60, venue.preferredPercentages?.moreOthers ?? 40],
    };
  }
}
