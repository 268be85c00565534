import { type ReactNode, useEffect } from "react";
import { graphql } from "../../generated/gql.js";
import type { JobStatus } from "../../generated/graphql.js";
import { faultsOf, forgetAnswers, useAnswer, useChange } from "../api/hooks.js";
import { changeAddress, useAddress } from "../ui/address.js";
import { counted } from "../ui/format.js";
import { Notices } from "../ui/notices.js";
import { Done } from "../ui/states.js";

const STALE_COUNT = graphql(`
  query StaleCount {
    scenarios(filter: { stale: true }, first: 1) { totalCount }
  }
`);

const START_REFRESH = graphql(`
  mutation StartRefresh {
    jobCreate(input: { refreshScenarios: {} }) {
      job { id }
      userErrors { code message }
    }
  }
`);

const CANCEL_JOB = graphql(`
  mutation CancelJob($id: ID!) {
    jobCancel(id: $id) { userErrors { code message } }
  }
`);

const PROGRESS = graphql(`
  query Progress($id: ID!) {
    job(id: $id) {
      status
      done
      total
      error { code message }
      refreshed { name }
      notRefreshed { name code message }
    }
  }
`);

const POLL_MS = 500;
const isUnderWay = (status?: JobStatus): boolean => status === "QUEUED" || status === "RUNNING";

/** Offers to refresh the stale scenarios, and follows the job that does it. The job's id is kept in the address. */
export function Refresh(): ReactNode {
  const id = useAddress().get("job");
  const stale = useAnswer(STALE_COUNT, {}).data?.scenarios?.totalCount ?? 0;
  const progress = useAnswer(PROGRESS, id === null ? null : { id }, {
    pollMs: (data) => isUnderWay(data.job?.status) && POLL_MS,
  });
  const start = useChange(START_REFRESH, "ANALYST");
  const cancel = useChange(CANCEL_JOB, "ANALYST");
  const job = id === null || progress.isLoading ? null : progress.data?.job;
  const hasEnded = job != null && !isUnderWay(job.status);
  useEffect(() => {
    if (hasEnded) forgetAnswers();
  }, [hasEnded]);

  const faults = [
    ...faultsOf(start.error, start.data?.jobCreate),
    ...faultsOf(cancel.error, cancel.data?.jobCancel),
    ...(job?.error ? [job.error] : []),
    ...(job?.notRefreshed ?? []).map(({ name, code, message }) => ({ code, message: `${name}: ${message}` })),
  ];
  const begin = (): void =>
    start.mutate({}, { onSuccess: ({ jobCreate }) => changeAddress({ job: jobCreate.job?.id, saved: null }) });
  return (
    <>
      {id !== null && job && !hasEnded && (
        <div className="banner">
          <span role="status">
            {job.total == null ? "Waiting to refresh…" : `Refreshing: ${job.done} of ${job.total} done`}
          </span>
          <progress
            aria-label="Progress of the refresh"
            value={job.total ? job.done : undefined}
            max={job.total ?? undefined}
          />
          <button type="button" onClick={() => cancel.mutate({ id })}>
            Stop
          </button>
        </div>
      )}
      {hasEnded && (
        <Done>
          Refreshed {counted(job.refreshed?.length ?? 0, "scenario")}
          {job.status === "SUCCEEDED" ? "." : " before the job stopped."}
        </Done>
      )}
      {stale > 0 && (!job || hasEnded) && (
        <div className="banner">
          <span>
            {counted(stale, "scenario rests", "scenarios rest")} on data that has since changed. A refresh adds a
            version on the newest data, and keeps the old one.
          </span>
          <button type="button" className="primary" disabled={start.isPending} onClick={begin}>
            Refresh
          </button>
        </div>
      )}
      <Notices kind="error" notices={faults} />
    </>
  );
}
