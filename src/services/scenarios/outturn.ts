import { quote } from "../../common/names.js";
import { Problem } from "../../common/problem.js";
import type { Sex } from "../../demography/core/index.js";
import { selectYears } from "../../demography/mortality/index.js";
import type { Scope } from "../context/scope.js";
import { getPopulation } from "../data/populations.js";
import { quantitySeries } from "../mortality/quantities.js";
import { observedMortality } from "../mortality/source.js";
import type { YearValue } from "../mortality/year-values.js";
import { type Scenario, scenarioMortality } from "./read.js";

export interface Outturn {
  readonly year: number;
  readonly forecast: YearValue;
  readonly observed: YearValue;
  readonly error: number | null;
}

/** A version's forecast beside the newest data, in the projected years that have since been observed. */
export async function outturnOf(scope: Scope, scenario: Scenario, sex: Sex, age: number): Promise<Outturn[]> {
  const { name, definition } = scenario;
  if (!definition.forecast) throw new Problem("NO_FORECAST", `Scenario ${quote(name)} has no forecast to check.`);
  const [expected, newest] = await Promise.all([
    scenarioMortality(scope, scenario, sex),
    getPopulation(scope, { code: definition.population }).then((each) => observedMortality(scope, each, sex)),
  ]);
  const years = selectYears(expected.mortality).filter((year) => newest.observed.years.includes(year));
  if (years.length === 0) return [];
  const sources = [expected, newest.with({}, expected.conventions())];
  const [forecasts, observations] = await Promise.all(
    sources.map((source) =>
      quantitySeries(scope, source, { quantity: { kind: "LIFE_EXPECTANCY", age, basis: "PERIOD" }, years }),
    ),
  );
  return years.map((year, t) => {
    const [forecast, observed] = [forecasts[t], observations[t]];
    const error = forecast.value === null || observed.value === null ? null : observed.value - forecast.value;
    return { year, forecast, observed, error };
  });
}

export async function isCovered({ forecast, observed }: Outturn, level: number): Promise<boolean | null> {
  const interval = await forecast.interval(level);
  if (!interval || observed.value === null) return null;
  return observed.value >= interval.lower && observed.value <= interval.upper;
}
