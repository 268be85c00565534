import type { Sex } from "../../demography/core/index.js";
import { under } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import { getPopulation } from "../data/populations.js";
import { type Backtest, type BacktestSpec, runBacktest } from "../forecasts/backtests.js";
import { observedMortality } from "../mortality/source.js";
import type { JobContext } from "./job-context.js";

export interface BacktestJob {
  readonly population: string;
  readonly sex: Sex;
  readonly spec: BacktestSpec;
  /** Settled when the job is queued, so that every attempt sees the same data. */
  readonly revision?: number;
}

export async function prepareBacktest(scope: Scope, job: BacktestJob): Promise<BacktestJob> {
  const { revision } = await getPopulation(scope, { code: job.population }).catch(under("population"));
  return { ...job, revision };
}

export async function runBacktestJob(context: JobContext, job: BacktestJob): Promise<Backtest> {
  const { scope } = context;
  const population = await getPopulation(scope, { code: job.population, revision: job.revision });
  const source = await observedMortality(scope, population, job.sex);
  return runBacktest(scope, source, job.spec, (done, total) => context.report(done, total));
}
