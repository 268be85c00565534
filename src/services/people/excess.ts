import { checkLevel } from "../../common/limits.js";
import { quote } from "../../common/names.js";
import { invalid, Problem, type Warning } from "../../common/problem.js";
import { describeRuns, type Range } from "../../common/range.js";
import { type CauseGroup, deathsIn, rebin } from "../../demography/causes/index.js";
import type { ForecastSpec } from "../../demography/forecast/index.js";
import { selectYears } from "../../demography/mortality/index.js";
import type { YearExcess } from "../../demography/people/index.js";
import { dot, groupBy, last, sum } from "../../numerics/arrays.js";
import type { Interval } from "../../numerics/intervals.js";
import { type CauseOptions, decrementTable } from "../causes/decrement.js";
import { causeYearsOf } from "../causes/registration.js";
import { under } from "../context/outcome.js";
import { Scope } from "../context/scope.js";
import { recipeToSimulate } from "../forecasts/bootstrap.js";
import { fitForecast, projectionOf } from "../forecasts/forecasts.js";
import { MortalitySource } from "../mortality/source.js";
import { getScenario, type ScenarioKey, scenarioMortality } from "../scenarios/read.js";

export interface ExcessRequest {
  readonly years: Range;
  readonly baseline?: {
    readonly forecast?: Omit<ForecastSpec, "to"> & { readonly to?: number };
    readonly scenario?: ScenarioKey;
  };
}

export interface Excess {
  readonly observed: number;
  readonly expected: number;
}

export interface ExcessDeaths extends YearExcess, Excess {
  readonly description: string;
  interval(level: number): Promise<Interval>;
  /** Null without causes in the year, or before the baseline's origin. */
  byCause(options?: CauseOptions): Promise<(Excess & { code: string; name: string })[] | null>;
}

/** Beyond this many years, a baseline says more of its own trend than of any shock. */
const FAR_AHEAD = 7;

export async function excessDeaths(
  scope: Scope,
  source: MortalitySource,
  request: ExcessRequest,
): Promise<ExcessDeaths[]> {
  const years = selectYears(source.observed, request.years);
  const baseline = await baselineOf(scope, source, years, request);
  const { forecast } = baseline.layers;
  const before = source.observed.years.filter((year) => year < years[0] && year <= (forecast?.origin ?? Infinity));
  const query = { recipe: source.recipe, years, origin: before.at(-1) ?? years[0] };
  const conventions = baseline.conventions();
  const { computer } = scope.services;
  const byYear = await computer.cached("excessByYear", {
    ...query,
    baseline: { recipe: baseline.recipe, conventions },
  });
  const description = request.baseline?.scenario
    ? `The scenario ${quote(request.baseline.scenario.name)}.`
    : projectionOf(baseline).description;

  const limits = new Map<number, Promise<Interval[]>>();
  const limitsAt = async (level: number): Promise<Interval[]> =>
    computer.cached("limitsOfExpected", {
      ...query,
      level,
      baseline: { recipe: await recipeToSimulate(scope, baseline), conventions },
    });
  return byYear.map((own, t) => {
    const [observed, expected] = (["observed", "expected"] as const).map((name) =>
      sum(own.byAge.map((row) => row[name])),
    );
    return {
      ...own,
      observed,
      expected,
      description,
      warnings: [...own.warnings, ...baselineWarnings(own.year, forecast?.origin)],
      async interval(level) {
        checkLevel(level);
        const all = limits.get(level) ?? limitsAt(level);
        limits.set(level, all);
        const { lower, upper } = (await all)[t];
        return { lower: observed - upper, upper: observed - lower };
      },
      byCause: (causes) => excessByCause(scope, [source, baseline], own, causes),
    };
  });
}

async function baselineOf(
  scope: Scope,
  source: MortalitySource,
  years: readonly number[],
  { baseline = {} }: ExcessRequest,
): Promise<MortalitySource> {
  if (baseline.scenario) {
    return scenarioMortality(
      scope,
      await getScenario(scope, baseline.scenario).catch(under("baseline", "scenario")),
      source.sex,
    );
  }
  const spec = { origin: years[0] - 1, ...baseline.forecast, to: last(years) };
  if (spec.origin >= years[0])
    throw invalid(`The baseline's origin must be before ${years[0]}.`, "baseline", "forecast", "origin");
  if (source.observed.years.filter((year) => year <= spec.origin).length < 2) {
    const message = `A baseline needs two years of rates before ${years[0]}, and ${source.population.code} covers ${describeRuns(source.observed.years)}.`;
    throw new Problem("TOO_FEW_YEARS", message, { field: ["years"] });
  }
  return source.with({
    forecast: await fitForecast(scope, source, spec).catch(
      under(...(baseline.forecast ? ["baseline", "forecast"] : [])),
    ),
  });
}

function baselineWarnings(year: number, origin = Infinity): Warning[] {
  if (year <= origin) {
    return [
      {
        code: "BASELINE_OBSERVED",
        message: `The baseline does not forecast ${year}, so it has the observed rates, as its adjustments leave them.`,
      },
    ];
  }
  const message = `${year} is ${year - origin} years after the baseline's origin, so its excess is mostly a change of trend. Ask for fewer years at a time.`;
  return year - origin > FAR_AHEAD ? [{ code: "BASELINE_FAR", message }] : [];
}

/** Each side's deaths by age, shared out by its own decrement table. */
async function excessByCause(
  scope: Scope,
  [source, baseline]: readonly MortalitySource[],
  { year, byAge }: YearExcess,
  causes: CauseOptions = {},
): Promise<(Excess & { code: string; name: string })[] | null> {
  const known = Math.min(year, baseline.layers.forecast?.origin ?? year);
  if (!causeYearsOf(source).includes(year) || !causeYearsOf(baseline).some((each) => each <= known)) return null;
  const grid = { ages: byAge.map(({ age }) => age), end: null };
  const sideOf = async (side: MortalitySource, name: keyof Excess): Promise<{ group: CauseGroup; count: number }[]> => {
    const { decrement } = await decrementTable(scope, side, { year, causes });
    const deaths = rebin(grid, deathsIn(decrement.table))(byAge.map((row) => row[name]));
    return decrement.causes.map(({ group, shares }) => ({ group, count: dot(shares, deaths) }));
  };
  const sides = await Promise.all([sideOf(source, "observed"), sideOf(baseline, "expected")]);
  return [...groupBy(sides.flat(), ({ group }) => group.code)].map(([code, [{ group }]]) => {
    const [observed, expected] = sides.map((side) => side.find((each) => each.group.code === code)?.count ?? 0);
    return { code, name: group.name, observed, expected };
  });
}
