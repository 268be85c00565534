import DataLoader from "dataloader";
import { checkQuantity, type Quantity } from "../demography/forecast/quantity.js";
import { selectYears } from "../demography/life-expectancy.js";
import type { Range } from "../demography/range.js";
import { chunks, groupBy } from "../numerics/arrays.js";
import type { Statistic } from "../numerics/statistics.js";
import { recipeToSimulate } from "./bootstrap.js";
import type { MortalitySource, TableOptions } from "./mortality.js";
import type { Scope } from "./scope.js";
import { type YearValue, yearValues } from "./year-values.js";

export interface SeriesRequest {
  readonly quantity: Quantity;
  readonly years: readonly number[];
  readonly options?: TableOptions;
}

interface Inquiry {
  readonly request: SeriesRequest;
  readonly source: MortalitySource;
  readonly baseline?: MortalitySource;
  readonly statistic: Statistic;
}

type Answers = (number[] | null)[];

const YEARS_PER_TASK = { PERIOD: 25, COHORT: 8 };
const loaders = new WeakMap<Scope, DataLoader<Inquiry, Answers>>();

export function quantityOverYears(
  scope: Scope,
  source: MortalitySource,
  quantity: Quantity,
  { years, options }: { years?: Range; options?: TableOptions },
): Promise<YearValue[]> {
  return quantitySeries(scope, source, { quantity, years: selectYears(source.mortality, years), options });
}

/** Null in a year that cannot give it. */
export async function quantitySeries(
  scope: Scope,
  source: MortalitySource,
  request: SeriesRequest,
): Promise<YearValue[]> {
  const values = await valuesOf(scope, source, request);
  return yearValues(request.years, values, (statistic) => inquire(scope, { request, source, statistic }));
}

/** The first source's quantity less the second's. Its uncertainty is that of their difference on each path. */
export async function differenceSeries(
  scope: Scope,
  [source, baseline]: readonly [MortalitySource, MortalitySource],
  request: SeriesRequest,
): Promise<YearValue[]> {
  const [own, base] = await Promise.all([source, baseline].map((side) => valuesOf(scope, side, request)));
  const gaps = own.map((value, t) => (value === null || base[t] === null ? null : value - base[t]));
  return yearValues(request.years, gaps, (statistic) => inquire(scope, { request, source, baseline, statistic }));
}

async function valuesOf(
  { services }: Scope,
  source: MortalitySource,
  request: SeriesRequest,
): Promise<(number | null)[]> {
  const { quantity, years, options } = request;
  checkQuantity(quantity);
  const conventions = source.conventions(options);
  return services.computer.cached("quantityValues", { recipe: source.recipe, quantity, years, conventions });
}

/** Inquiries made together about one quantity share a simulation, as those of a comparison's scenarios do. */
export function inquire(scope: Scope, inquiry: Inquiry): Promise<Answers> {
  const loader =
    loaders.get(scope) ??
    new DataLoader<Inquiry, Answers>(
      (inquiries) => {
        const answers = new Map<Inquiry, Promise<Answers | Error>>();
        for (const group of groupBy(inquiries, ({ request }) => JSON.stringify(request)).values()) {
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
        return Promise.all(inquiries.flatMap((each) => answers.get(each) ?? []));
      },
      { cache: false },
    );
  loaders.set(scope, loader);
  return loader.load(inquiry);
}

async function answerTogether(scope: Scope, inquiries: readonly Inquiry[]): Promise<Answers[]> {
  const { quantity, years, options } = inquiries[0].request;
  const sources = [...new Set(inquiries.flatMap(({ source, baseline }) => (baseline ? [source, baseline] : source)))];
  const sides = await Promise.all(
    sources.map(async (source) => ({
      recipe: await recipeToSimulate(scope, source),
      conventions: source.conventions(options),
    })),
  );
  const questions = inquiries.map(({ source, baseline, statistic }) => ({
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
  return inquiries.map((_, q) => parts.flatMap((part) => part[q]));
}
