import type { FittedForecast } from "../../demography/forecast/spec.js";
import { DEFAULT_CONVENTIONS } from "../../demography/life-table/conventions.js";
import { checkName, quote } from "../../demography/names.js";
import { Problem, within } from "../../demography/problem.js";
import { checkAdjustments } from "../../demography/scenario/adjustments.js";
import type { ScenarioDefinition } from "../../demography/scenario/definition.js";
import { SEXES, type Sex } from "../../demography/sex.js";
import { addVersion, type ScenarioDraft } from "../../store/scenarios.js";
import { fitForecast } from "../forecasts.js";
import { type MortalitySource, observedMortality } from "../mortality.js";
import { type Outcome, under, write } from "../outcome.js";
import { getPopulation } from "../populations.js";
import type { Scope } from "../scope.js";
import { getScenario, type Scenario } from "./read.js";

export interface ScenarioRequest extends Partial<ScenarioDefinition> {
  readonly name: string;
  readonly population: string;
}

type Pinned = Omit<ScenarioDraft, "name" | "author">;

export function createScenario(scope: Scope, request: ScenarioRequest): Promise<Outcome<Scenario>> {
  const { name, population, forecast, adjustments = [] } = request;
  return write(scope, "ANALYST", async (author) => {
    checkName(name, "The scenario's name", "name");
    const pinned = await pin(scope, population, { forecast, adjustments });
    const scenario = await save(scope, { ...pinned, name, author }, 0);
    if (!scenario) throw new Problem("NAME_TAKEN", `There is a scenario ${quote(name)} already.`, { field: ["name"] });
    return scenario;
  });
}

export function refreshScenario(scope: Scope, name: string): Promise<Outcome<Scenario>> {
  return write(scope, "ANALYST", async (author) => {
    const current = await getScenario(scope, { name }).catch(under("name"));
    const pinned = await pin(scope, current.populationCode, current.definition);
    const scenario = await save(scope, { ...pinned, name, author }, current.version);
    if (!scenario) throw new Problem("CONFLICT", `Someone else has just made a new version of ${quote(name)}.`);
    return scenario;
  });
}

function save({ services }: Scope, draft: ScenarioDraft, basedOn: number): Promise<Scenario | null> {
  return services.database.$transaction((transaction) => addVersion(transaction, draft, basedOn));
}

/** Fits the definition to the newest data. A sex whose data cannot bear it is left out, unless none can. */
async function pin(scope: Scope, code: string, definition: ScenarioDefinition): Promise<Pinned> {
  const population = await getPopulation(scope, { code }).catch(under("population"));
  const sources = await Promise.all(SEXES.map((sex) => observedMortality(scope, population, sex)));
  const withData = sources.filter((source) => source.observed.years.length > 0);
  if (withData.length === 0) throw new Problem("NO_DATA", `${code} has no death rates yet.`, { field: ["population"] });

  const results = await Promise.allSettled(withData.map((source) => pinSex(scope, source, definition)));
  const failures = results.filter((result) => result.status === "rejected").map((result): unknown => result.reason);
  const fatal = failures.find((error) => !(error instanceof Problem));
  if (fatal || failures.length === results.length) throw fatal ?? failures[0];

  const forecasts = new Map<Sex, FittedForecast>();
  results.forEach((result, i) => {
    if (result.status === "fulfilled" && result.value) forecasts.set(withData[i].sex, result.value);
  });
  return {
    populationCode: code,
    revision: population.revision,
    definition,
    conventions: DEFAULT_CONVENTIONS,
    forecasts,
  };
}

async function pinSex(
  scope: Scope,
  source: MortalitySource,
  definition: ScenarioDefinition,
): Promise<FittedForecast | undefined> {
  const forecast =
    definition.forecast && (await fitForecast(scope, source, definition.forecast).catch(under("forecast")));
  within(["adjustments"], () => checkAdjustments(definition.adjustments, source.with({ forecast }).mortality));
  return forecast;
}
