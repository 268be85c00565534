import type { OneOf } from "../../common/one-of.js";
import { within } from "../../common/problem.js";
import type { Sex } from "../../demography/core/index.js";
import type { ForecastSpec } from "../../demography/forecast/index.js";
import {
  type ModelTableInput,
  modelLifeTable,
  type TableInput,
  tableFromInput,
} from "../../demography/life-table/index.js";
import { withStandards } from "../areas/smoothing.js";
import { under } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import { getPopulation } from "../data/populations.js";
import { fitForecast } from "../forecasts/forecasts.js";
import { observedMortality, type TableOptions } from "../mortality/source.js";
import type { Side, YearOf } from "./decomposition.js";

interface StoredTableRef {
  readonly population: string;
  readonly revision?: number;
  readonly sex: Sex;
  readonly year: number;
  readonly forecast?: ForecastSpec;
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
  const full = await withStandards(scope, source, options, [year]);
  source.conventions(full);
  return { source, year, options: full };
}
