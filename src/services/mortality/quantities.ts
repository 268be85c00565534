import DataLoader from "dataloader";
import type { Fault } from "../../common/problem.js";
import type { Range } from "../../common/range.js";
import { type Answer, checkQuantity, type Quantity, selectYears } from "../../demography/mortality/index.js";
import { chunks, groupBy } from "../../numerics/arrays.js";
import type { Statistic } from "../../numerics/statistics.js";
import { withStandards } from "../areas/smoothing.js";
import type { Scope } from "../context/scope.js";
import { recipeToSimulate } from "../forecasts/bootstrap.js";
import type { MortalitySource, TableOptions } from "./source.js";
import { differencesOf, type YearValue, yearValues } from "./year-values.js";

export interface SeriesRequest {
  readonly quantity: Quantity;
  readonly years: readonly number[];
  readonly options?: TableOptions;
}

interface StatisticRequest {
  readonly request: SeriesRequest;
  readonly source: MortalitySource;
  readonly baseline?: MortalitySource;
  readonly statistic: Statistic;
}

type Answers = Answer[];

const YEARS_PER_TASK = { PERIOD: 25, COHORT: 8 };
const loaders = new WeakMap<Scope, DataLoader<StatisticRequest, Answers>>();

export async function quantityOverYears(
  scope: Scope,
  source: MortalitySource,
  quantity: Quantity,
  { years, options }: { years?: Range; options?: TableOptions },
): Promise<YearValue[]> {
  const selected = selectYears(source.mortality, years);
  const full = quantity.basis === "COHORT" ? options : await withStandards(scope, source, options, selected);
  return quantitySeries(scope, source, { quantity, years: selected, options: full });
}

/** A quantity in each year; null in a year that cannot give it. */
export async function quantitySeries(
  scope: Scope,
  source: MortalitySource,
  request: SeriesRequest,
): Promise<YearValue[]> {
  const values = await valuesOf(scope, source, request);
  return yearValues(request.years, values, (statistic) => requestStatistic(scope, { request, source, statistic }));
}

/** The first source's quantity less the second's. Its uncertainty is that of their difference on each path. */
export async function differenceSeries(
  scope: Scope,
  [source, baseline]: readonly [MortalitySource, MortalitySource],
  request: SeriesRequest,
): Promise<YearValue[]> {
  const [own, base] = await Promise.all([source, baseline].map((side) => valuesOf(scope, side, request)));
  const gaps = differencesOf(own, base);
  return yearValues(request.years, gaps, (statistic) =>
    requestStatistic(scope, { request, source, baseline, statistic }),
  );
}

async function valuesOf(
  { services }: Scope,
  source: MortalitySource,
  request: SeriesRequest,
): Promise<(number | Fault)[]> {
  const { quantity, years, options } = request;
  checkQuantity(quantity);
  const conventions = source.conventions(options);
  return services.computer.cached("quantityValues", { recipe: source.recipe, quantity, years, conventions });
}

/**
 * A statistic of a quantity in each year. Requests made together share one simulation, as those of a comparison's
 * scenarios do.
 */
export function requestStatistic(scope: Scope, asked: StatisticRequest): Promise<Answers> {
  const loader =
    loaders.get(scope) ??
    new DataLoader<StatisticRequest, Answers>(
      (requests) => {
        const answers = new Map<StatisticRequest, Promise<Answers | Error>>();
        for (const group of groupBy(requests, ({ request }) => JSON.stringify(request)).values()) {
          const all = answerTogether(scope, group);
          group.forEach((each, i) => {
            answers.set(
              each,
              all.then(
                (byInquiry) => byInquiry[i],
                (error: Error) => error,
              ),
            );
          });
        }
        return Promise.all(requests.flatMap((each) => answers.get(each) ?? []));
      },
      { cache: false, batchScheduleFn: (send) => scope.budget.pacer.whenIdle(send) },
    );
  loaders.set(scope, loader);
  return loader.load(asked);
}

async function answerTogether(scope: Scope, requests: readonly StatisticRequest[]): Promise<Answers[]> {
  const { quantity, years, options } = requests[0].request;
  const sources = [...new Set(requests.flatMap(({ source, baseline }) => (baseline ? [source, baseline] : source)))];
  const sides = await Promise.all(
    sources.map(async (source) => ({
      recipe: await recipeToSimulate(scope, source),
      conventions: source.conventions(options),
    })),
  );
  const questions = requests.map(({ source, baseline, statistic }) => ({
    side: sources.indexOf(source),
    baseline: baseline && sources.indexOf(baseline),
    statistic,
  }));
  const tasks = chunks(years, YEARS_PER_TASK[quantity.basis ?? "PERIOD"]).map((some) => ({
    sides,
    questions,
    quantity,
    years: some,
  }));
  const parts = await scope.services.computer.cachedEach("quantityStatistics", tasks);
  return requests.map((_, q) => parts.flatMap((part) => part[q]));
}
