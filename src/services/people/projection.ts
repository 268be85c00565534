import DataLoader from "dataloader";
import { type Warning, within } from "../../common/problem.js";
import { checkRange, type Range } from "../../common/range.js";
import { intervalHolding, type Sex } from "../../demography/core/index.js";
import type { PathSeries } from "../../demography/mortality/index.js";
import {
  type Pension,
  type ProjectedAges,
  type ProjectedFigure,
  type ProjectionSpec,
  pensionFigure,
  type ResolvedProjectionSpec,
  resolveProjection,
} from "../../demography/people/index.js";
import { last, sequence } from "../../numerics/arrays.js";
import { decrementTable } from "../causes/decrement.js";
import { under } from "../context/outcome.js";
import { Scope } from "../context/scope.js";
import { recipeToSimulate } from "../forecasts/bootstrap.js";
import { MortalitySource } from "../mortality/source.js";
import { pathDifference, pathYearValues, type YearValue } from "../mortality/year-values.js";
import type { Comparison } from "../scenarios/compare.js";
import { type Scenario, scenarioMortality } from "../scenarios/read.js";

export interface FigureRequest {
  readonly ages?: Range;
  readonly cause?: string;
  readonly cumulative?: boolean;
}

export interface PensionCost {
  outlay(): Promise<YearValue[]>;
  presentValue(): Promise<YearValue>;
}

type SeriesOf = (withPaths: boolean) => Promise<PathSeries>;

/** A population carried forward under one mortality. Figures that are asked for together share one simulation. */
export class PopulationProjection {
  readonly years: readonly number[];
  private readonly loaders: DataLoader<ProjectedFigure, PathSeries, string>[];

  private constructor(
    private readonly scope: Scope,
    readonly source: MortalitySource,
    readonly spec: ResolvedProjectionSpec,
    readonly byAge: ProjectedAges,
  ) {
    this.years = sequence(spec.from, spec.to);
    this.loaders = [false, true].map(
      (withPaths) =>
        new DataLoader<ProjectedFigure, PathSeries, string>(
          async (figures) => {
            const recipe = withPaths ? await recipeToSimulate(scope, source) : source.recipe;
            const query = { recipe, conventions: source.conventions(), spec, figures, withPaths };
            return scope.services.computer.cached("projectedFigures", query);
          },
          { cacheKeyFn: JSON.stringify, batchScheduleFn: (send) => scope.budget.pacer.whenIdle(send) },
        ),
    );
  }

  static async of(scope: Scope, source: MortalitySource, request: ProjectionSpec = {}): Promise<PopulationProjection> {
    const spec = resolveProjection(source.mortality, source.layers.forecast !== undefined, request);
    const byAge = await scope.services.computer.cached("projectedAges", {
      recipe: source.recipe,
      conventions: source.conventions(),
      spec,
    });
    return new PopulationProjection(scope, source, spec, byAge);
  }

  /** At each year's end, the youngest age that the projection has everyone of. */
  get completeFromAge(): number[] {
    const first = Math.max(0, this.byAge.start.findIndex(Boolean));
    return this.years.map((_, t) => (this.spec.births === undefined ? first + t + 1 : first));
  }

  get warnings(): Warning[] {
    const { from, to, births } = this.spec;
    const message = `Without births, nobody born from ${from} on is counted, nor anyone younger than the rates: by the end of ${to} the figures are complete from age ${last(this.completeFromAge)} only.`;
    return [...this.byAge.warnings, ...(births === undefined ? [{ code: "NO_BIRTHS", message } as const] : [])];
  }

  async figure(of: ProjectedFigure["of"], { ages, cause, cumulative }: FigureRequest): Promise<SeriesOf> {
    checkRange(ages, "ages");
    return this.seriesOf({
      of,
      ages,
      cumulative,
      shares: cause === undefined ? undefined : await this.sharesOf(cause),
    });
  }

  pension(terms: Pension, isDiscounted: boolean): SeriesOf {
    return this.seriesOf(within(["terms"], () => pensionFigure(terms, this.years.length, isDiscounted)));
  }

  private seriesOf(figure: ProjectedFigure): SeriesOf {
    return (withPaths) => this.loaders[Number(withPaths)].load(figure);
  }

  /** By year and single age. They are the central ones on every path. */
  private async sharesOf(code: string): Promise<number[][]> {
    const shares: number[][] = [];
    for (const year of this.years) {
      const { decrement } = await decrementTable(this.scope, this.source, { year });
      const own = within(["cause"], () => decrement.cause(code)).shares;
      shares.push(this.byAge.start.map((_, age) => own[intervalHolding(decrement.table, age)] ?? 0));
    }
    return shares;
  }
}

/** A scenario's projection beside the baseline's. */
export interface ComparedProjection {
  readonly scenario: Scenario;
  readonly projection: PopulationProjection;
  readonly baseline: PopulationProjection;
}

/** All run through the years that they share. */
export async function compareProjections(
  scope: Scope,
  { scenarios }: Comparison,
  sex: Sex,
  request: ProjectionSpec = {},
): Promise<ComparedProjection[]> {
  const sources = await Promise.all(scenarios.map((scenario) => scenarioMortality(scope, scenario, sex)));
  const own = sources.map(({ mortality, layers }) => resolveProjection(mortality, layers.forecast !== undefined, {}));
  const spec = { from: Math.min(...own.map(({ from }) => from)), to: Math.min(...own.map(({ to }) => to)), ...request };
  const projections = await Promise.all(
    sources.map((source) => PopulationProjection.of(scope, source, spec).catch(under("spec"))),
  );
  return projections.map((projection, i) => ({ scenario: scenarios[i], projection, baseline: projections[0] }));
}

/** The first projection's figure less the second's. */
export async function gapBetween(
  sides: readonly PopulationProjection[],
  pick: (side: PopulationProjection) => SeriesOf | Promise<SeriesOf>,
): Promise<YearValue[]> {
  const series = await Promise.all(sides.map(async (side) => pick(side)));
  return pathYearValues(sides[0].years, async (withPaths) => {
    const [first, second] = await Promise.all(series.map((each) => each(withPaths)));
    return pathDifference(first, second);
  });
}

/** `valuesOf` gives the yearly outlay, or the running present value. */
export function pensionCost(valuesOf: (isDiscounted: boolean) => Promise<YearValue[]>): PensionCost {
  return { outlay: () => valuesOf(false), presentValue: async () => last(await valuesOf(true)) };
}
