import { invalid, within } from "../../common/problem.js";
import { resolveConventions } from "../../demography/life-table/index.js";
import { USUAL_BASIS } from "../../demography/observed/index.js";
import { under } from "../context/outcome.js";
import { Scope } from "../context/scope.js";
import { getPopulation, type Population, regionsOf } from "../data/populations.js";
import { MortalitySource, observedMortality, type TableOptions } from "../mortality/source.js";
import { windowsOf } from "./read-windows.js";

/** Enough to tell how far areas differ. */
const MOST_SIBLINGS = 200;

/** Table options with what their smoothing needs of other populations, for each of some years. */
export async function withStandards(
  scope: Scope,
  { population, sex, layers }: Pick<MortalitySource, "population" | "sex" | "layers">,
  options: TableOptions | undefined,
  years: readonly number[],
): Promise<TableOptions | undefined> {
  const smoothing = options?.smoothing;
  // Without its bases, smoothing is refused with the reason. The caller makes its table next, so it gets a turn for that.
  if (!smoothing || layers.forecast || layers.adjustments?.length) return scope.budget.inTurn(() => options);
  const conventions = within(["options"], () => resolveConventions({ ...options, smoothing: undefined }));
  const code = smoothing.standard ?? population.parentCode;
  if (code === null) {
    if (smoothing.method === "SHRINKAGE")
      throw invalid(
        `${population.code} has no parent to be shrunk towards. Name a standard, or use TOPALS.`,
        "options",
        "smoothing",
      );
    return {
      ...options,
      smoothing: { ...smoothing, bases: Object.fromEntries(years.map((year) => [year, USUAL_BASIS])) },
    };
  }
  const standard = await getPopulation(scope, { code }).catch(under("options", "smoothing", "standard"));
  const { recipe } = await observedMortality(scope, standard, sex);
  const siblings = smoothing.method === "SHRINKAGE" ? await siblingsOf(scope, population) : null;
  const areas = siblings && (await windowsOf(scope, siblings, { sex, years, poolYears: conventions.poolYears }));
  const bases = await scope.services.computer.cached("smoothingBases", { recipe, years, conventions, areas });
  return { ...options, smoothing: { ...smoothing, bases } };
}

/** The areas of its parent and level, or an even sample of many. */
async function siblingsOf(scope: Scope, population: Population): Promise<Population[]> {
  if (population.parentCode === null) return [population];
  const regions = await regionsOf(scope, await getPopulation(scope, { code: population.parentCode }));
  const alike = regions.filter(({ level }) => level === population.level);
  return alike.filter((_, i) => i % Math.ceil(alike.length / MOST_SIBLINGS) === 0);
}
