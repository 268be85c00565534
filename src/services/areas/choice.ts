import { quote } from "../../common/names.js";
import { type Fault, invalid, type Warning } from "../../common/problem.js";
import { groupBy } from "../../numerics/arrays.js";
import { listPopulationCodes, type PopulationFilter } from "../../store/population-lists.js";
import { findPopulations } from "../../store/populations.js";
import { under } from "../context/outcome.js";
import { Scope } from "../context/scope.js";
import { checkFilter, getPopulation, MOST_CHOSEN, type Population } from "../data/populations.js";

/** Which populations a question is about. */
export type Choice = Pick<PopulationFilter, "codes" | "parent" | "level">;

export interface Omitted {
  readonly code: string;
  /** Null for a code that is not stored. */
  readonly population: Population | null;
  readonly reason: Pick<Fault, "code" | "message">;
}

export interface Chosen {
  readonly populations: readonly Population[];
  readonly omitted: readonly Omitted[];
  readonly warnings: readonly Warning[];
}

/** The warnings of one kind, from many populations. */
export interface GatheredWarning extends Warning {
  readonly populations: readonly Population[];
}

const COST_PER_POPULATION = 0.2;

/** Of a parent's regions only one level is taken, since those of another cover the same people. */
export async function choosePopulations(scope: Scope, { codes, parent, level }: Choice): Promise<Chosen> {
  const filter = { codes, parent, level, includeHidden: codes !== undefined };
  checkFilter(filter);
  if (parent !== undefined) await getPopulation(scope, { code: parent }).catch(under("parent"));
  const { database } = scope.services;
  const found = await listPopulationCodes(database, filter, { size: MOST_CHOSEN + 1 });
  if (found.length > MOST_CHOSEN)
    throw invalid(`That is more than ${MOST_CHOSEN} populations. Name a parent or a level.`);
  scope.budget.spendCost(found.length * COST_PER_POPULATION);
  const records = (
    await findPopulations(
      database,
      found.map((code) => ({ code })),
    )
  ).filter((each) => each !== null);

  const known = new Set(found);
  const omitted = [...new Set(codes)].flatMap((code): Omitted[] => {
    const message = `There is no population ${quote(code)}${(parent ?? level) === undefined ? "" : " of that parent and level"}.`;
    return known.has(code) ? [] : [{ code, population: null, reason: { code: "NOT_FOUND", message } }];
  });
  const levels = [...groupBy(records, (record) => record.level?.toLowerCase()).values()].sort(
    (a, b) => b.length - a.length,
  );
  if (parent === undefined || codes || levels.length < 2) return { populations: records, omitted, warnings: [] };
  const [taken, ...others] = levels.map(
    (same) => `${same.length} of ${same[0].level === null ? "no level" : `level ${quote(same[0].level)}`}`,
  );
  const message = `${parent} has regions of several levels. The ${taken} are taken, and not the ${others.join(" or ")}. Name a level for those.`;
  return { populations: levels[0], omitted, warnings: [{ code: "LEVEL_CHOSEN", message }] };
}

/** One for each kind, with the first population's message. */
export function gatherWarnings(
  general: readonly Warning[],
  own: readonly { population: Population; warnings: readonly Warning[] }[],
): GatheredWarning[] {
  const all = own.flatMap(({ population, warnings }) => warnings.map((warning) => ({ warning, population })));
  const byKind = [...groupBy(all, ({ warning }) => warning.code).values()].map((same) => {
    const populations = [...new Set(same.map(({ population }) => population))];
    const more = populations.length > 1 ? ` ${populations.length - 1} more have this kind of warning.` : "";
    return {
      code: same[0].warning.code,
      message: `${populations[0].name}: ${same[0].warning.message}${more}`,
      populations,
    };
  });
  return [...general.map((warning) => ({ ...warning, populations: [] })), ...byKind];
}
