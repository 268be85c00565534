import { invalid, Problem, within } from "../../common/problem.js";
import { describeSex } from "../../demography/core/index.js";
import { type ModelTableInput, modelLifeTable, ratesToStore } from "../../demography/life-table/index.js";
import { sourcesOf } from "../../demography/observed/index.js";
import { type Outcome, write } from "../context/outcome.js";
import { Scope } from "../context/scope.js";
import { getPopulation } from "../data/populations.js";
import { observedMortality } from "../mortality/source.js";
import { createImport } from "./create.js";
import type { Import } from "./history.js";

export interface ModelTableImport {
  readonly population: string;
  readonly year: number;
  readonly table: ModelTableInput;
  readonly dryRun?: boolean;
}

/** Stores a model life table as a population's death rates of one year, marked as modelled. */
export async function importModelTable(scope: Scope, request: ModelTableImport): Promise<Outcome<Import>> {
  const made = await write(scope, "ADMIN", async () => {
    const table = within(["table"], () => modelLifeTable(request.table));
    await refuseOverCounts(scope, request);
    return table;
  });
  if (!made.value) return { ...made, value: null };
  const { population, year, dryRun } = request;
  const { ages, sex, method } = made.value;
  const rows = ratesToStore(made.value).map((rate, i) => `${ages[i]}${i === ages.length - 1 ? "+" : ""},${rate}`);
  const file = { name: "model-life-table.csv", text: ["age,mx", ...rows].join("\n"), sex, year, modelled: true };
  return createImport(scope, { files: [file], population, source: `${method.source}.`, dryRun });
}

/** Counts come before rates, so beside them a model's rates would be stored and never used. */
async function refuseOverCounts(
  scope: Scope,
  { population: code, year, table: { sex } }: ModelTableImport,
): Promise<void> {
  const stored = await getPopulation(scope, { code }).catch((error: unknown) => {
    if (error instanceof Problem && error.code === "NOT_FOUND") return null;
    throw error;
  });
  const source = stored && (await observedMortality(scope, stored, sex));
  if (!source?.observed.years.includes(year)) return;
  if (sourcesOf(source.observed.data, sex, year).some(({ measure }) => measure === "RATE")) return;
  const message = `${code} has ${describeSex(sex)} deaths and exposure for ${year}, which would be used in place of the model. Store it under another code.`;
  throw invalid(message, "population");
}
