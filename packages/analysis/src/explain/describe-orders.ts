import { MARKET_FIELDS, TIMES_IN_FORCE } from "@quoteguard/core/intake/orders/order-events";
import { EXCHANGE_FIELDS, INSTRUMENT_FIELDS, PARTICIPANT_FIELDS } from "@quoteguard/core/intake/orders/setting-fields";
import { formatPrice } from "@quoteguard/core/model/price";
import type { Settings } from "@quoteguard/core/model/settings";
import { type Directory, Space } from "@quoteguard/core/records/directory";
import { Flag, Id, Kind, kindOf, SeriesWord, Word } from "@quoteguard/core/records/layout";
import { MarketWord, OrderWord, PhaseWord, SettingKey } from "@quoteguard/core/records/order-layout";
import { seriesName } from "@quoteguard/core/records/series-key";
import { PHASE_NAMES } from "@quoteguard/core/rules/orders/order-notice";
import type { Scope, Setting, SettingTable } from "@quoteguard/core/rules/orders/setting-table";

type Fields = Record<string, unknown>;

const FIELDS = new Map([...EXCHANGE_FIELDS, ...INSTRUMENT_FIELDS, ...PARTICIPANT_FIELDS].map((f) => [f.key, f]));

/** A record of the order protections as the event that it was made from. `id` is the text that came ahead of it. */
export function describeOrderRecord(record: Int32Array, id: string, directory: Directory): Fields & { type: string } {
  const participant = directory.names(Space.Participant)[record[Word.Owner]];
  const program = directory.names(Space.Program)[record[OrderWord.Program]];
  const quantity = record[OrderWord.Quantity];
  const price = (word: number): string | undefined => (record[word] > 0 ? formatPrice(record[word]) : undefined);
  const instrument = (): Fields => ({
    class: directory.className(record[Word.Class]),
    series: seriesName(directory, record[SeriesWord.High], record[SeriesWord.Low]),
  });
  switch (kindOf(record[Word.Head])) {
    case Kind.Order:
      return {
        type: "order",
        participant,
        id,
        ...instrument(),
        side: record[Word.Head] & Flag.Sell ? "sell" : "buy",
        quantity,
        price: price(OrderWord.Price),
        tif: TIMES_IN_FORCE[record[OrderWord.TimeInForce]],
        iso: record[OrderWord.Iso] === 1 || undefined,
        program,
      };
    case Kind.OrderCancel:
      return { type: "order-cancel", participant, id };
    case Kind.OrderFill:
      return { type: "order-fill", participant, quantity, program };
    case Kind.Market: {
      const prices = MARKET_FIELDS.map((name, index) => [name, price(MarketWord.Bid + index)]);
      return { type: "market", ...instrument(), ...Object.fromEntries(prices) };
    }
    case Kind.Phase: {
      const phase = PHASE_NAMES[record[PhaseWord.Phase]];
      return { type: "phase", class: directory.className(record[Word.Class]), phase };
    }
    default:
      return { type: kindOf(record[Word.Head]) === Kind.OrderReenter ? "reenter" : "staff-reenter", participant };
  }
}

/** The event by which staff made this change. Its settings all have one scope. */
export function describeChange(change: readonly Setting[], directory: Directory): Fields & { type: string } {
  const names = namesOf(change[0].scope, directory);
  const type = names.participant === undefined ? "order-protection" : "participant-limits";
  return Object.assign({ type, ...names }, ...change.map(fieldOf));
}

/** What is in force, with the changes that staff have made, in the form of a configuration. */
export function settingsInForce(
  table: SettingTable,
  directory: Directory,
): Pick<Settings, "orderProtection" | "participants"> {
  const root: Fields = {};
  const [minMs, maxMs] = table.periodBounds();
  for (const setting of table.all().filter(({ key }) => key !== SettingKey.PriceProtection)) {
    const { scope, key, value = [0, 0] } = setting;
    const isRate = key === SettingKey.OrderRate || key === SettingKey.ExecutionRate;
    const bounded: Setting = isRate
      ? { scope, key, value: [Math.min(Math.max(value[0], minMs), maxMs), value[1]] }
      : setting;
    const section = pathOf(scope, isRate, directory).reduce((parent, name) => {
      if (!Object.hasOwn(parent, name)) Object.defineProperty(parent, name, { value: {}, enumerable: true });
      return parent[name] as Fields;
    }, root);
    Object.assign(section, fieldOf(bounded));
  }
  return root;
}

function pathOf(scope: Scope, isRate: boolean, directory: Directory): string[] {
  const { participant, program, class: optionsClass, series } = namesOf(scope, directory);
  if (participant !== undefined) return ["participants", participant, ...(program ? ["programs", program] : [])];
  if (optionsClass !== undefined) return ["orderProtection", "classes", optionsClass];
  if (series !== undefined) return ["orderProtection", "series", series];
  return isRate ? ["orderProtection", "defaults"] : ["orderProtection"];
}

function namesOf(scope: Scope, directory: Directory): Record<string, string | undefined> {
  return {
    participant: directory.names(Space.Participant)[scope.participant],
    program: directory.names(Space.Program)[scope.program],
    class: directory.names(Space.Class)[scope.optionsClass],
    series: scope.seriesLow === Id.None ? undefined : seriesName(directory, scope.seriesHigh, scope.seriesLow),
  };
}

function fieldOf({ key, value }: Setting): Fields {
  const field = FIELDS.get(key);
  return field === undefined ? {} : { [field.name]: value === undefined ? "none" : field.write(value) };
}
