import { invalid } from "../../common/problem.js";
import { LARGEST_GROUP, type ResolvedModelSpec } from "../../demography/models/index.js";
import { under } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import { dataOf, getPopulation } from "../data/populations.js";
import type { SharedDataset } from "../mortality/recipe.js";

/** The newest data of the populations that a model names as its group. */
export async function groupData(scope: Scope, codes: readonly string[] = []): Promise<SharedDataset[]> {
  if (codes.length > LARGEST_GROUP) throw invalid(`A group has at most ${LARGEST_GROUP} populations.`, "group");
  return Promise.all(
    [...new Set(codes)].map(async (code) => {
      const population = await getPopulation(scope, { code }).catch(under("group"));
      return (await dataOf(scope, population)).shared;
    }),
  );
}

/**
 * Adds the group's common factor to a spec. It is cached apart from any member's fit, so that a country's regions share
 * the work.
 */
export async function withCommonFactor(scope: Scope, spec: ResolvedModelSpec): Promise<ResolvedModelSpec> {
  if (!spec.group) return spec;
  const group = await groupData(scope, spec.group);
  return { ...spec, commonFactor: await scope.services.computer.cached("commonFactor", { group, spec }) };
}
