import { cancelJob, createJob, getJob, listJobs, resultOf, versionsOf } from "../../services/jobs/jobs.js";
import { userErrors } from "../errors.js";
import type { Resolvers } from "../generated/resolvers.js";

export const jobs: Resolvers = {
  Query: {
    job: (_, { id }, scope) => getJob(scope, id),
    jobs: (_, { status, ...page }, scope) => listJobs(scope, status, page),
  },
  Mutation: {
    async jobCreate(_, { input }, scope) {
      const outcome = await createJob(scope, input);
      return { job: outcome.value, userErrors: userErrors(outcome, "input") };
    },
    async jobCancel(_, { id }, scope) {
      const outcome = await cancelJob(scope, id);
      return { job: outcome.value, userErrors: userErrors(outcome) };
    },
  },
  Job: {
    refreshed: (job, _, scope) => versionsOf(scope, job),
    notRefreshed: async (job, _, scope) => (await resultOf(scope, job, "REFRESH_SCENARIOS"))?.failures,
    backtest: (job, _, scope) => resultOf(scope, job, "BACKTEST"),
    intervals: async (job, _, scope) => (await resultOf(scope, job, "INTERVALS"))?.series,
    bootstrap: async (job, _, scope) => (await resultOf(scope, job, "INTERVALS"))?.bootstrap,
  },
};
