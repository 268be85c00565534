import { latestOrdinary } from "../../demography/causes/index.js";
import { isOutlierYear } from "../../demography/models/index.js";
import { last } from "../../numerics/arrays.js";
import { noneIfProblem } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import type { LoadedData } from "../data/datasets.js";
import type { MortalitySource } from "../mortality/source.js";
import { causeYearsOf, noCauses, registrationIn } from "./registration.js";

/** The ordinary year is sought among this many of the latest years that have causes. */
const CANDIDATES = 6;

const chosen = new WeakMap<LoadedData, Map<string, Promise<number>>>();

/** The observed year whose causes serve the years after `through`: the latest ordinary one. */
export async function yearOfShares(scope: Scope, source: MortalitySource, through: number): Promise<number> {
  const years = causeYearsOf(source).filter((year) => year <= through);
  if (years.length === 0) throw noCauses(source, `up to the forecast's origin, ${through}`);
  if (years.length === 1 || source.conventions().editions.causeShares === 1) return last(years);

  const known = chosen.get(source.data) ?? new Map<string, Promise<number>>();
  const key = `${source.sex} ${through}`;
  const begun = known.get(key);
  // The request that began the search may be cancelled, and this one then searches for itself.
  if (begun) return scope.budget.paced(begun).catch(() => yearOfShares(scope, source, through));
  const year = ordinaryYear(scope, source, years.slice(-CANDIDATES), through);
  chosen.set(source.data, known.set(key, year));
  return year.catch((error: unknown) => {
    known.delete(key);
    throw error;
  });
}

/** Years of excess deaths are passed over while others are left; then the causes themselves are compared. */
async function ordinaryYear(
  scope: Scope,
  source: MortalitySource,
  years: readonly number[],
  through: number,
): Promise<number> {
  const observed = source.observed.through(through);
  const calm = years.filter((year) => !isOutlierYear(observed, year));
  const candidates = calm.length > 0 ? calm : years;
  const read = await Promise.all(
    candidates.map((year) => registrationIn(scope, source, year, {}).catch(noneIfProblem)),
  );
  return read.flat().length > 0 ? latestOrdinary(read.flat()) : last(candidates);
}
