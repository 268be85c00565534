import { distinctWarnings, Problem, type Warning, within } from "../../common/problem.js";
import { CURRENT_EDITIONS, describeSex, type Editions, METHODS, SEXES, type Sex } from "../../demography/core/index.js";
import type { FittedForecast } from "../../demography/forecast/index.js";
import { type Conventions, resolveConventions, storedConventions } from "../../demography/life-table/index.js";
import {
  type Adjustment,
  checkAdjustments,
  onlySexOf,
  pathOf,
  type Resolution,
  type ScenarioDefinition,
} from "../../demography/scenario/index.js";
import { last } from "../../numerics/arrays.js";
import type { Pin } from "../../store/scenario-pins.js";
import type { Omission, PinnedContent } from "../../store/scenarios.js";
import { digestOf } from "../computing/digest.js";
import { under } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import { getPopulation } from "../data/populations.js";
import { fitForecast } from "../forecasts/forecasts.js";
import { type MortalitySource, observedMortality } from "../mortality/source.js";
import { findCauses } from "./cause-shares.js";
import { pinOf, type Scenario, sexesOf } from "./read.js";

export interface PinOptions {
  /** Omitted: the newest. */
  readonly revision?: number;
  /** What the definition leaves as it was in this version is taken from it, whatever today's defaults are. */
  readonly after?: Scenario;
  /** Of the methods. Default: the current ones. */
  readonly editions?: Editions;
}

interface Pinning {
  readonly scope: Scope;
  readonly definition: ScenarioDefinition;
  readonly conventions: Conventions;
  /** The version whose fitted models still hold. */
  readonly fitted?: Scenario;
}

type SexPin = Pin & Resolution;
type Attempt = SexPin | Problem;

/** Fits a definition to the data. A sex that cannot be fitted is left out with the reason, unless none can be. */
export async function pin(
  scope: Scope,
  definition: ScenarioDefinition,
  { revision, after, editions = CURRENT_EDITIONS }: PinOptions = {},
): Promise<PinnedContent> {
  const keeps = (part: keyof ScenarioDefinition): boolean =>
    digestOf([after?.definition[part]]) === digestOf([definition[part]]);
  checkAdjustments(definition.adjustments);
  const before = after && storedConventions(after.conventions);
  const options =
    before && keeps("options") ? before : within(["options"], () => resolveConventions(definition.options));
  const conventions = { ...options, editions };
  const population = await getPopulation(scope, { code: definition.population, revision }).catch(under("population"));
  const isSameFit =
    keeps("population") &&
    keeps("forecast") &&
    after?.revision === population.revision &&
    METHODS.every((method) => before?.editions[method] === editions[method]);
  const pinning = { scope, definition, conventions, fitted: isSameFit ? after : undefined };

  const sources = await Promise.all(SEXES.map((sex) => observedMortality(scope, population, sex)));
  const attempts = await pinSexes(pinning, sources);
  const pins = new Map<Sex, Pin>();
  const omissions: Omission[] = [];
  const warnings: Warning[] = [];
  for (const [i, result] of attempts.entries()) {
    const { sex, observed } = sources[i];
    if (!(result instanceof Problem)) {
      const { warnings: own, ...rest } = result;
      pins.set(sex, rest);
      warnings.push(...own);
      continue;
    }
    refuseIfMeant(result, sex, definition.adjustments);
    omissions.push({ sex, code: result.code, message: result.message });
    const message = `There are no ${describeSex(sex)} figures. ${result.message}`;
    if (observed.years.length > 0) warnings.push({ code: "SEX_LEFT_OUT", message });
  }
  if (pins.size === 0) throw attempts.find((_, i) => sources[i].observed.years.length > 0) ?? last(attempts);
  return {
    revision: population.revision,
    definition,
    conventions,
    pins,
    omissions,
    warnings: distinctWarnings(warnings),
  };
}

async function pinSexes(pinning: Pinning, sources: readonly MortalitySource[]): Promise<Attempt[]> {
  const [women, men, both] = sources;
  const ofEach = Promise.all([women, men].map((source) => pinSex(pinning, source).catch(asProblem)));
  const isBySex = pinning.definition.adjustments.some(onlySexOf);
  const ofBoth = isBySex ? ofEach.then((parts) => blendSexes(pinning, both, parts)) : pinSex(pinning, both);
  return (await Promise.all([ofEach, ofBoth.catch(asProblem)])).flat();
}

async function pinSex(pinning: Pinning, source: MortalitySource): Promise<SexPin> {
  const { scope, definition, conventions } = pinning;
  const forecast = await forecastOf(pinning, source);
  const base = source.with({ forecast }, conventions);
  // Options that no table can be made with are the definition's fault, not a later reader's.
  if (definition.options) within(["options"], () => base.lifeTable(last(base.mortality.years)));
  const requests = definition.adjustments;
  if (requests.length === 0) return { forecast, adjustments: [], applied: [], warnings: [] };
  const query = { recipe: base.recipe, requests, conventions, causes: await findCauses(scope, base, requests) };
  return { forecast, ...(await scope.services.computer.cached("resolvedAdjustments", query)) };
}

/** Where an adjustment singles out one sex, both together follow from the two. */
async function blendSexes(pinning: Pinning, source: MortalitySource, [female, male]: Attempt[]): Promise<SexPin> {
  if (female instanceof Problem || male instanceof Problem) {
    throw new Problem("NO_DATA", "With an adjustment of one sex, both sexes together need the figures of each.");
  }
  const forecast = await forecastOf(pinning, source);
  const { mortality } = source.with({ forecast });
  const adjustsPast = [female, male].some(({ warnings }) =>
    warnings.some(({ code }) => code === "OBSERVED_YEARS_ADJUSTED"),
  );
  const years = adjustsPast ? mortality.allYears : mortality.years;
  const query = { recipe: source.recipe, origin: forecast?.origin, years };
  const maleShares = await pinning.scope.services.computer.cached("maleSharesOfDeaths", query);
  const accounts = [...female.applied, ...male.applied].toSorted((a, b) => a.index - b.index);
  return {
    forecast,
    adjustments: [{ blend: { female: female.adjustments, male: male.adjustments, maleShares } }],
    applied: [...new Map(accounts.map((account) => [digestOf(account), account])).values()],
    warnings: [],
  };
}

async function forecastOf(
  { scope, definition, fitted }: Pinning,
  source: MortalitySource,
): Promise<FittedForecast | undefined> {
  const { sex, observed, population } = source;
  if (observed.years.length === 0) {
    const message = `Revision ${population.revision} of ${population.code} has no ${describeSex(sex)} death rates.`;
    throw new Problem("NO_DATA", message, { field: ["population"] });
  }
  if (!definition.forecast) return undefined;
  if (fitted && sexesOf(fitted).includes(sex)) return (await pinOf(scope, fitted, sex)).forecast;
  return fitForecast(scope, source, definition.forecast).catch(under("forecast"));
}

/** Throws if a sex must not be left out: an adjustment names it, or only the adjustments themselves failed. */
function refuseIfMeant(problem: Problem, sex: Sex, requests: readonly Adjustment[]): void {
  if (problem.code === "TARGET_UNREACHABLE" || problem.place.field?.join() === "adjustments") throw problem;
  const index = requests.findIndex((request) => onlySexOf(request) === sex);
  if (index < 0) return;
  if (problem.place.field?.[0] !== "population") throw problem;
  throw new Problem(problem.code, problem.message, { field: [...pathOf(requests[index], index), "sex"] });
}

function asProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  throw error;
}
