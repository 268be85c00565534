import { invalid, Problem } from "../../common/problem.js";
import {
  type BacktestCriterion,
  type BacktestDesign,
  type BacktestMethod,
  type BacktestResult,
  rankMethods,
  resolveOrigins,
} from "../../demography/forecast/index.js";
import { chunks } from "../../numerics/arrays.js";
import type { OnProgress } from "../computing/batches.js";
import { under } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import type { MortalitySource, TableOptions } from "../mortality/source.js";
import { groupData } from "./groups.js";

export interface BacktestSpec extends Partial<BacktestDesign> {
  readonly methods: readonly BacktestMethod[];
  readonly origins?: readonly number[];
  readonly rankBy?: BacktestCriterion;
  readonly options?: TableOptions;
}

/** Plain JSON. */
export interface Backtest {
  readonly origins: readonly number[];
  readonly results: readonly BacktestResult[];
}

const USUAL_DESIGN: BacktestDesign = { horizon: 10, age: 0, level: 0.95 };
const MOST_METHODS = 20;
const LONGEST_LABEL = 100;

/** Each method is tried from each origin in a task of its own. */
export async function runBacktest(
  scope: Scope,
  source: MortalitySource,
  { methods, origins: givenOrigins, rankBy = "LIFE_EXPECTANCY_MAE", options, ...rest }: BacktestSpec,
  onProgress?: OnProgress,
): Promise<Backtest> {
  if (methods.length === 0 || methods.length > MOST_METHODS)
    throw invalid(`Give 1 to ${MOST_METHODS} methods.`, "methods");
  const wordy = methods.findIndex(({ label = "" }) => label.length > LONGEST_LABEL);
  if (wordy >= 0) throw invalid(`A label has at most ${LONGEST_LABEL} characters.`, "methods", `${wordy}`, "label");
  const design = { ...USUAL_DESIGN, ...rest };
  const origins = resolveOrigins(source.observed, design, givenOrigins);
  const common = { recipe: source.recipe, design, conventions: source.conventions(options) };

  const groups = await Promise.all(
    methods.map(({ models = [] }, i) =>
      Promise.all(
        models.map(({ group }, j) => groupData(scope, group).catch(under("methods", `${i}`, "models", `${j}`))),
      ),
    ),
  );
  const tasks = methods.flatMap((method, i) =>
    origins.map((origin) => ({ ...common, method, origin, groups: groups[i] })),
  );
  const trials = (await scope.services.computer.cachedEach("backtestTrial", tasks, onProgress)).map((trial, t) => {
    if ("outcomes" in trial) return trial;
    const problem = Problem.fromFault(trial).under("methods", `${Math.floor(t / origins.length)}`);
    // A fault of the request would recur from every origin. One of the data costs the method only this origin.
    if (problem.code === "INVALID_INPUT") throw problem;
    return problem;
  });
  if (trials.every((trial) => trial instanceof Problem)) throw trials[0];

  const tried = chunks(trials, origins.length).map((own, i) => ({ label: labelOf(methods[i]), trials: own }));
  return { origins, results: rankMethods(tried, origins, rankBy) };
}

function labelOf({ label, models }: BacktestMethod): string {
  return label ?? models?.map((model) => model.family).join(" + ") ?? "Recommended";
}
