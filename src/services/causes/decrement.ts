import type { Warning } from "../../common/problem.js";
import {
  type CauseList,
  DecrementTable,
  type Graduation,
  type Registration,
  type RegistrationRules,
  tallyOf,
} from "../../demography/causes/index.js";
import type { Conventions } from "../../demography/life-table/index.js";
import { ObservedMortality } from "../../demography/observed/index.js";
import { withStandards } from "../areas/smoothing.js";
import { under } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import type { MortalitySource, TableOptions } from "../mortality/source.js";
import { getCauseList } from "./lists.js";
import { causeYearsOf, noCauses, registrationIn } from "./registration.js";
import { causeFactorsIn } from "./scenario-factors.js";
import { yearOfShares } from "./share-year.js";

export interface CauseOptions extends RegistrationRules {
  /** The code of a cause list. */
  readonly list?: string;
  readonly graduation?: Graduation;
}

export interface DecrementRequest {
  readonly year?: number;
  readonly options?: TableOptions;
  readonly causes?: CauseOptions;
}

/** A decrement table, with the conventions that say on which ages to show it. */
export interface DecrementView {
  readonly decrement: DecrementTable;
  readonly conventions: Conventions;
  /** For a year as it was observed, whose counts then give its rates. */
  readonly counted?: { readonly observed: ObservedMortality; readonly year: number };
}

const CELLS_PER_COST_UNIT = 20_000;

/**
 * A year's decrement table. It is made on this thread: once the causes are in memory, that is quicker than sending them
 * to a worker.
 */
export async function decrementTable(
  scope: Scope,
  source: MortalitySource,
  { year = latestWithCauses(source), options, causes = {} }: DecrementRequest,
): Promise<DecrementView> {
  const conventions = source.conventions(await withStandards(scope, source, options, [year]));
  const table = source.mortality.lifeTable(year, conventions);
  const origin = source.layers.forecast?.origin ?? Infinity;
  const sharesYear = year <= origin ? year : await yearOfShares(scope, source, origin);
  const [list, registration] = await Promise.all([
    listIn(scope, causes),
    registrationIn(scope, source, sharesYear, causes, conventions),
  ]);
  chargeForCauses(scope, registration);
  const { observed, mortality } = source;
  const isObserved = sharesYear === year;
  const tally = tallyOf(
    table,
    isObserved
      ? {
          schedule: observed.period(year, conventions).schedule,
          table: mortality === observed ? table : observed.lifeTable(year, conventions),
          registration,
        }
      : null,
  );
  const decrement = new DecrementTable({
    table,
    registration,
    tally,
    list,
    graduation: causes.graduation,
    factors: causeFactorsIn(source, year),
    warnings: [
      ...(isObserved || source.layers.forecast?.causes ? [] : [sharesHeldWarning(year, sharesYear)]),
      ...source.shockWarnings(sharesYear, conventions),
    ],
  });
  const isCounted = isObserved && !source.layers.adjustments?.length && !conventions.smoothing;
  return { decrement, conventions, counted: isCounted ? { observed, year } : undefined };
}

function latestWithCauses(source: MortalitySource): number {
  const latest =
    source.layers.forecast?.to ?? causeYearsOf(source).findLast((year) => source.observed.years.includes(year));
  if (latest === undefined) throw noCauses(source, "in a year with death rates");
  return latest;
}

/** Counts passes over a year's stored causes against the request's limit, as tasks are counted. */
export function chargeForCauses({ budget }: Scope, { counts }: Registration, passes = 1): void {
  budget.spendCost((passes * counts.rows.length * counts.ages.length) / CELLS_PER_COST_UNIT);
}

export async function listIn(scope: Scope, { list }: CauseOptions): Promise<CauseList | undefined> {
  return list === undefined ? undefined : await getCauseList(scope, list).catch(under("causes"));
}

function sharesHeldWarning(year: number, sharesYear: number): Warning {
  return {
    code: "CAUSE_SHARES_HELD",
    message: `${year} is projected for all causes together; at each age its causes keep their shares of ${sharesYear}.`,
  };
}
