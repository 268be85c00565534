import type { Sex } from "../../demography/core/index.js";
import { checkJointTerms, type JointTerms, type PathSeries } from "../../demography/mortality/index.js";
import { under } from "../context/outcome.js";
import { Scope } from "../context/scope.js";
import { recipeToSimulate } from "../forecasts/bootstrap.js";
import { MortalitySource } from "../mortality/source.js";
import { pathDifference, pathYearValues } from "../mortality/year-values.js";
import { type ComparedSeries, type Comparison, type Selection, yearsOf } from "../scenarios/compare.js";
import { scenarioMortality } from "../scenarios/read.js";

export interface JointRequest extends Omit<JointTerms, "partnerAge"> {
  readonly partner: { readonly age: number; readonly sex?: Sex };
}

export async function jointAnnuitySeries(
  scope: Scope,
  source: MortalitySource,
  { partner, ...request }: JointRequest,
  years: readonly number[],
): Promise<(withPaths: boolean) => Promise<PathSeries>> {
  const joint = { terms: request.terms, until: request.until, basis: request.basis, partnerAge: partner.age };
  checkJointTerms(joint);
  const { sex = ({ FEMALE: "MALE", MALE: "FEMALE", TOTAL: "TOTAL" } as const)[source.sex] } = partner;
  const sources = [source, sex === source.sex ? source : await source.ofSex(sex).catch(under("partner"))];
  return async (withPaths) => {
    const sides = await Promise.all(
      sources.map(async (each) => ({
        recipe: withPaths ? await recipeToSimulate(scope, each) : each.recipe,
        conventions: each.conventions(),
      })),
    );
    return scope.services.computer.cached("jointAnnuityValues", { sides, joint, years, withPaths });
  };
}

export async function compareJointAnnuities(
  scope: Scope,
  { scenarios }: Comparison,
  request: JointRequest & Selection,
): Promise<ComparedSeries[]> {
  const sources = await Promise.all(scenarios.map((scenario) => scenarioMortality(scope, scenario, request.sex)));
  const years = yearsOf(sources, request.years);
  const series = await Promise.all(sources.map((source) => jointAnnuitySeries(scope, source, request, years)));
  return Promise.all(
    series.map(async (own, i) => ({
      scenario: scenarios[i],
      values: await pathYearValues(years, own),
      differences: await pathYearValues(years, async (withPaths) =>
        pathDifference(await own(withPaths), await series[0](withPaths)),
      ),
    })),
  );
}
