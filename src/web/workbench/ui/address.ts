import { useMemo } from "react";
import { navigate, useSearch } from "wouter/use-browser-location";

/** The path that a proxy serves Graunt under, such as `/graunt`, or else empty. This script is two folders below it. */
export const BASE_PATH = new URL("../..", import.meta.url).pathname.slice(0, -1);

/** Null leaves a parameter out, and a list repeats it. */
type AddressParameters = Readonly<Record<string, string | number | readonly string[] | null | undefined>>;

export function addressOf(path: string, parameters: AddressParameters, others = ""): string {
  const search = new URLSearchParams(others);
  for (const [name, value] of Object.entries(parameters)) {
    search.delete(name);
    for (const each of [value ?? []].flat()) search.append(name, String(each));
  }
  return search.size > 0 ? `${path}?${search}` : path;
}

/** A change to one of these adds a history entry, so that Back undoes it. Other changes replace the entry. */
const HISTORY_PARAMETERS = ["population", "scenario", "cause", "import"];

export function changeAddress(changes: AddressParameters): void {
  const replace = !HISTORY_PARAMETERS.some((name) => name in changes);
  navigate(addressOf(location.pathname, changes, location.search), { replace });
}

/** The address's parameters. A view keeps its choices there, so that a link reproduces it. */
export function useAddress(): URLSearchParams {
  const search = useSearch();
  return useMemo(() => new URLSearchParams(search), [search]);
}

export interface Choice<Value> {
  readonly value: Value;
  readonly values: readonly Value[];
  readonly onChange: (value: Value) => void;
}

/** One of some values, kept in the address. Anything else there gives the fallback. */
export function useChoice<Value extends string | number>(
  name: string,
  values: readonly Value[],
  fallback: Value = values[0],
): Choice<Value> {
  const given = useAddress().get(name);
  return {
    value: values.find((value) => String(value) === given) ?? fallback,
    values,
    onChange: (value) => changeAddress({ [name]: value }),
  };
}

/** Several of some values, as a repeated parameter. */
export function useChoices<Value extends string>(
  name: string,
  values: readonly Value[],
  fallback: readonly Value[],
): { chosen: readonly Value[]; values: readonly Value[]; onChange: (chosen: readonly Value[]) => void } {
  const given = useAddress().getAll(name);
  const chosen = values.filter((value) => given.includes(value));
  return { chosen: chosen.length > 0 ? chosen : fallback, values, onChange: (some) => changeAddress({ [name]: some }) };
}
