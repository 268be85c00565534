import type { Sex } from "../../demography/sex.js";
import { type Backtest, type BacktestRequest, runBacktest } from "../backtests.js";
import { observedMortality } from "../mortality.js";
import { under } from "../outcome.js";
import { getPopulation } from "../populations.js";
import type { Scope } from "../scope.js";
import type { Workplace } from "./workplace.js";

export interface BacktestJob {
  readonly population: string;
  readonly sex: Sex;
  readonly spec: BacktestRequest;
  /** Settled when the job is queued, so that every attempt sees the same data. */
  readonly revision?: number;
}

export async function prepareBacktest(scope: Scope, job: BacktestJob): Promise<BacktestJob> {
  const { revision } = await getPopulation(scope, { code: job.population }).catch(under("population"));
  return { ...job, revision };
}

export async function runBacktestJob(workplace: Workplace, job: BacktestJob): Promise<Backtest> {
  const { scope } = workplace;
  const population = await getPopulation(scope, { code: job.population, revision: job.revision });
  const source = await observedMortality(scope, population, job.sex);
  return runBacktest(scope, source, job.spec, (done, total) => workplace.report(done, total));
}
