import { quote } from "../../common/names.js";
import { attempt, distinctWarnings, invalid, Problem } from "../../common/problem.js";
import { inRange, type Range } from "../../common/range.js";
import { type DecrementTable, normaliseCause } from "../../demography/causes/index.js";
import {
  type Adjustment,
  actsOn,
  type CauseAdjustment,
  type FoundCause,
  pathOf,
  yearsInForce,
} from "../../demography/scenario/index.js";
import { last } from "../../numerics/arrays.js";
import { decrementTable } from "../causes/decrement.js";
import { causeYearsOf, noCauses } from "../causes/registration.js";
import { yearOfShares } from "../causes/share-year.js";
import { under } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import type { MortalitySource } from "../mortality/source.js";

interface Claim {
  readonly request: CauseAdjustment;
  readonly cause: string;
  /** The stored causes that it holds. */
  readonly stored: ReadonlySet<string>;
}

/** For each adjustment that reduces a cause in the unadjusted `base`, that cause and its shares; null for the rest. */
export async function findCauses(
  scope: Scope,
  base: MortalitySource,
  requests: readonly Adjustment[],
): Promise<(FoundCause | null)[]> {
  const claims: Claim[] = [];
  const found: (FoundCause | null)[] = requests.map(() => null);
  for (const [i, request] of requests.entries()) {
    const { reduceCause } = request;
    if (!reduceCause || !actsOn(request, base.sex)) continue;
    found[i] = reduceCause.shares?.byAge
      ? statedCause(reduceCause, base)
      : await recordedCause(scope, base, reduceCause, claims).catch(under(...pathOf(request, i)));
  }
  return found;
}

function statedCause({ cause, shares }: CauseAdjustment, { mortality }: MortalitySource): FoundCause {
  const given = shares?.byAge ?? [];
  const stated = given[0].age > 0 ? [{ age: 0, share: 0 }, ...given] : given;
  const row = {
    year: mortality.years[0],
    ages: stated.map(({ age }) => age),
    values: stated.map(({ share }) => share),
  };
  return { cause: normaliseCause(cause), shares: [row], warnings: [] };
}

/** A cause's shares from the base's own decrement tables, so that a reduction gains what those tables say. */
async function recordedCause(
  scope: Scope,
  base: MortalitySource,
  request: CauseAdjustment,
  claims: Claim[],
): Promise<FoundCause> {
  const inForce = await decrementsFor(scope, base, request);
  const decrements = inForce.map(({ decrement }) => decrement);
  const causes = decrements.map((decrement) => {
    const cause = attempt(() => decrement.cause(request.cause));
    if (cause instanceof Problem) throw new Problem(cause.code, cause.message, { field: ["cause"] });
    return cause;
  });
  const { group } = causes[causes.length - 1];
  const claim = {
    request,
    cause: group.code,
    stored: new Set(causes.flatMap(({ rows }) => rows.map(({ key }) => key))),
  };
  checkApart(claim, claims);
  claims.push(claim);

  const warnings = decrements.flatMap((decrement, t) => [
    ...decrement.registration.warnings,
    ...decrement.warningsOf(causes[t]),
    ...(inForce[t].isBorrowed ? decrement.warnings.filter(({ code }) => code === "SHOCK_YEAR") : []),
  ]);
  if (causes.every(({ shares }) => shares.every((share) => share === 0))) {
    warnings.push({
      code: "NO_EFFECT",
      message: `Nobody died of ${quote(group.code)}, so reducing it changes nothing.`,
    });
  }
  const shares = decrements.map(({ registration, table }, t) => ({
    year: inForce[t].from,
    ...(inForce[t].from !== registration.year && { sourceYear: registration.year }),
    ages: table.ages,
    values: causes[t].shares,
  }));
  return { cause: group.code, group, shares, warnings: distinctWarnings(warnings) };
}

/** A decrement table whose shares hold from a year on. */
interface SharesInForce {
  readonly from: number;
  readonly decrement: DecrementTable;
  /** They serve other years than their own. */
  readonly isBorrowed: boolean;
}

/** One for each year of cause data that the reduction draws on, ascending. */
async function decrementsFor(scope: Scope, base: MortalitySource, request: CauseAdjustment): Promise<SharesInForce[]> {
  const stated = request.shares?.year;
  const read = async (source: MortalitySource, year: number): Promise<DecrementTable> => {
    scope.budget.spendCost(1);
    return (await decrementTable(scope, source, { year, causes: request.causes })).decrement;
  };
  try {
    const past = base.with({ forecast: undefined });
    if (stated !== undefined) return [{ from: stated, decrement: await read(past, stated), isBorrowed: true }];
    const { own, later } = yearsToRead(base, request.years);
    const inForce = await Promise.all(
      own.map(async (year) => ({ from: year, decrement: await read(base, year), isBorrowed: false })),
    );
    if (later === undefined) return inForce;
    const isProjected = later > (base.layers.forecast?.origin ?? Infinity);
    const decrement = await (isProjected
      ? read(base, later)
      : read(past, await ordinaryYearWithRates(scope, base, later)));
    const { year } = decrement.registration;
    if (year === own.at(-1)) return inForce;
    return [...inForce, { from: own.length > 0 ? later : year, decrement, isBorrowed: true }];
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    if (error.place.field?.[0] === "causes") throw error;
    const field = stated === undefined ? ["cause"] : ["shares", "year"];
    throw new Problem(error.code, error.message, { field });
  }
}

/** The years whose own causes are in force in the range, and the first year after the last of all that have causes. */
function yearsToRead(base: MortalitySource, range?: Range): { own: number[]; later?: number } {
  const { mortality, layers } = base;
  const origin = layers.forecast?.origin ?? Infinity;
  const inReach = mortality.allYears.filter((year) => inRange(year, { from: mortality.years[0], ...range }));
  const wanted = inReach.length > 0 ? inReach : mortality.years;
  const available = yearsWithBoth(base).filter((year) => year <= origin);
  if (wanted[0] <= origin && available.length === 0) throw noCauses(base, "in a year with death rates");
  const latest = available.at(-1) ?? origin;
  return {
    own: yearsInForce(
      available,
      wanted.filter((year) => year <= latest),
    ),
    later: wanted.find((year) => year > latest),
  };
}

function yearsWithBoth(base: MortalitySource): number[] {
  return causeYearsOf(base).filter((year) => base.observed.years.includes(year));
}

/** An observed year has a decrement table only if it has death rates too. */
async function ordinaryYearWithRates(scope: Scope, base: MortalitySource, through: number): Promise<number> {
  const [year, available] = [await yearOfShares(scope, base, through), yearsWithBoth(base)];
  return available.includes(year) ? year : last(available.filter((each) => each <= through));
}

/** Refuses two reduced causes that share deaths, which would be counted twice. */
function checkApart(claim: Claim, earlier: readonly Claim[]): void {
  const meet = (a: Range = {}, b: Range = {}): boolean =>
    Math.max(a.from ?? -Infinity, b.from ?? -Infinity) <= Math.min(a.to ?? Infinity, b.to ?? Infinity);
  const rival = earlier.find(
    ({ cause, stored, request }) =>
      cause !== claim.cause &&
      meet(request.ages, claim.request.ages) &&
      meet(request.years, claim.request.years) &&
      [...stored].some((key) => claim.stored.has(key)),
  );
  if (!rival) return;
  const message = `${quote(claim.cause)} shares deaths with ${quote(rival.cause)}, which is reduced too. Divide them into causes, ages or years that do not overlap.`;
  throw invalid(message, "cause");
}
