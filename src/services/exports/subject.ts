import { invalid } from "../../common/problem.js";
import type { Sex } from "../../demography/core/index.js";
import type { ForecastSpec } from "../../demography/forecast/index.js";
import { under } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import { getPopulation } from "../data/populations.js";
import { fitForecast, projectionOf } from "../forecasts/forecasts.js";
import { type MortalitySource, observedMortality } from "../mortality/source.js";
import { scenarioWarnings } from "../scenarios/outdated.js";
import { getScenario, pinOf, type Scenario, scenarioMortality } from "../scenarios/read.js";
import { type Note, populationNotes, warningNotes } from "./report.js";

/** Whose rates: a scenario's, or a population's, observed or forecast. */
export interface SubjectRequest {
  readonly sex: Sex;
  readonly scenario?: string;
  readonly version?: number;
  readonly population?: string;
  readonly revision?: number;
  readonly forecast?: ForecastSpec;
}

export interface Subject {
  readonly name: string;
  readonly source: MortalitySource;
  /** Its data and its method. */
  readonly notes: readonly Note[];
}

export async function getSubject(scope: Scope, request: SubjectRequest): Promise<Subject> {
  const { sex, scenario: name, version, population: code, revision, forecast } = request;
  if (name !== undefined && (code ?? revision ?? forecast) === undefined) {
    return scenarioSubject(scope, await getScenario(scope, { name, version }), sex);
  }
  if (code === undefined || (name ?? version) !== undefined) {
    throw invalid("Give either scenario (and version), or population (and revision and forecast).");
  }
  const observed = await observedMortality(scope, await getPopulation(scope, { code, revision }), sex);
  const fitted = forecast && (await fitForecast(scope, observed, forecast).catch(under("forecast")));
  const source = fitted ? observed.with({ forecast: fitted }) : observed;
  return { name: code, source, notes: basisNotes(source) };
}

export async function scenarioSubject(scope: Scope, scenario: Scenario, sex: Sex): Promise<Subject> {
  const [source, { applied }] = await Promise.all([
    scenarioMortality(scope, scenario, sex),
    pinOf(scope, scenario, sex),
  ]);
  const notes: Note[] = [
    ["Scenario", scenario.name],
    ["Version", scenario.version],
    ...(scenario.description ? [["Description", scenario.description] as const] : []),
    ...basisNotes(source),
    ...applied.map(({ description }): Note => ["Adjustment", description]),
    ...warningNotes(await scenarioWarnings(scope, scenario)),
  ];
  return { name: scenario.name, source, notes };
}

function basisNotes(source: MortalitySource): Note[] {
  const data = populationNotes(source.population);
  if (!source.layers.forecast) return data;
  const { description, warnings } = projectionOf(source);
  return [...data, ["Forecast", description], ["Seed", source.layers.forecast.seed], ...warningNotes(warnings)];
}
