import type { ForecastRequest } from "../../demography/forecast/spec.js";
import { tableFromInput } from "../../demography/life-table/from-input.js";
import type { TableInput } from "../../demography/life-table/input-checks.js";
import { type ModelTableInput, modelLifeTable } from "../../demography/model-tables/coale-demeny.js";
import { within } from "../../demography/problem.js";
import type { OneOf } from "../../demography/scenario/definition.js";
import type { Sex } from "../../demography/sex.js";
import { fitForecast } from "../forecasts.js";
import { observedMortality, type TableOptions } from "../mortality.js";
import { under } from "../outcome.js";
import { getPopulation } from "../populations.js";
import type { Scope } from "../scope.js";
import type { Side, YearOf } from "./decomposition.js";

interface StoredTableRef {
  readonly population: string;
  readonly revision?: number;
  readonly sex: Sex;
  readonly year: number;
  readonly forecast?: ForecastRequest;
  readonly options?: TableOptions;
}

/** A life table as a caller names it. */
export type TableRef = OneOf<{
  readonly stored: StoredTableRef;
  readonly input: TableInput;
  readonly modelTable: ModelTableInput;
}>;

export async function sideOf(scope: Scope, { stored, input, modelTable }: TableRef): Promise<Side> {
  if (stored) return await storedYear(scope, stored).catch(under("stored"));
  if (input) return { table: within(["input"], () => tableFromInput(input)) };
  return { table: within(["modelTable"], () => modelLifeTable(modelTable)) };
}

async function storedYear(scope: Scope, ref: StoredTableRef): Promise<YearOf> {
  const { population: code, revision, sex, year, forecast, options } = ref;
  const observed = await observedMortality(scope, await getPopulation(scope, { code, revision }), sex);
  const source = observed.with({
    forecast: forecast && (await fitForecast(scope, observed, forecast).catch(under("forecast"))),
  });
  source.conventions(options);
  return { source, year, options };
}
