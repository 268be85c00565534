import { LARGEST_GROUP } from "../demography/families/li-lee.js";
import type { ModelSpec } from "../demography/models/model.js";
import { invalid } from "../demography/problem.js";
import { under } from "./outcome.js";
import { dataOf, getPopulation } from "./populations.js";
import type { SharedDataset } from "./recipe.js";
import type { Scope } from "./scope.js";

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

/** The factor is cached apart from any one member's fit, so that a country's regions share the work. */
export async function withCommonFactor(scope: Scope, spec: ModelSpec): Promise<ModelSpec> {
  if (!spec.group) return spec;
  const group = await groupData(scope, spec.group);
  return { ...spec, commonFactor: await scope.services.computer.cached("commonFactor", { group, spec }) };
}
