import type { Measure, Sex } from "../../generated/graphql.js";

export const SEXES: readonly Sex[] = ["TOTAL", "FEMALE", "MALE"];
export const SEX_NAMES: Readonly<Record<Sex, string>> = { TOTAL: "Both sexes", FEMALE: "Female", MALE: "Male" };

export const MEASURE_NAMES: Readonly<Record<Measure, string>> = {
  DEATHS: "Deaths",
  EXPOSURE: "Person-years",
  POPULATION: "Population counts",
  RATE: "Death rates",
  BIRTHS: "Births",
};

const OWN_NAMES: Readonly<Record<string, string>> = {
  ANDREEV_KINGKADE: "Andreev–Kingkade",
  COALE_DEMENY: "Coale–Demeny",
  COALE_KISKER: "Coale–Kisker",
  DE_MOIVRE: "De Moivre",
  HELIGMAN_POLLARD: "Heligman–Pollard",
  KANNISTO_MAKEHAM: "Kannisto–Makeham",
};

/** An enum value of the API in words. */
export function nameOf(value: string): string {
  return OWN_NAMES[value] ?? value[0].toUpperCase() + value.slice(1).toLowerCase().replaceAll("_", " ");
}

/** The items' names, each with its `detail` in brackets where another has the same name. */
export function distinctNames<Item extends { name: string }>(
  items: readonly Item[],
  detail: (item: Item) => string,
): string[] {
  const counts = new Map<string, number>();
  for (const { name } of items) counts.set(name, (counts.get(name) ?? 0) + 1);
  return items.map((item) => {
    const isClear = counts.get(item.name) === 1 || detail(item) === item.name;
    return isClear ? item.name : `${item.name} (${detail(item)})`;
  });
}
