import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import { faultsOf, useChange } from "../api/hooks.js";
import { Dialog } from "../ui/dialog.js";
import { Notices } from "../ui/notices.js";
import { CellTotals, describeDetails, staleNotices } from "./changes.js";

const REVERT = graphql(`
  mutation Revert($id: ID!, $dryRun: Boolean!) {
    importRevert(id: $id, dryRun: $dryRun) {
      import {
        changes { ...Change }
        warnings { code message }
      }
      userErrors { code message }
    }
  }
`);

const DETAILS_ON_SHOW = 3;

/** Shows what undoing an import would change, and asks before it does so. */
export function RevertButton({ id }: { id: string }): ReactNode {
  const trial = useChange(REVERT, "ADMIN");
  const revert = useChange(REVERT, "ADMIN");
  const planned = trial.data?.importRevert.import;
  const details = planned?.changes.flatMap(describeDetails) ?? [];
  const close = (): void => {
    trial.reset();
    revert.reset();
  };
  const confirm = (): void =>
    revert.mutate({ id, dryRun: false }, { onSuccess: ({ importRevert }) => importRevert.import && close() });
  return (
    <>
      <div className="actions">
        <button
          type="button"
          aria-label={`Revert import ${id}`}
          aria-disabled={trial.isPending}
          onClick={() => trial.mutate({ id, dryRun: true })}
        >
          {trial.isPending ? "Checking…" : "Revert"}
        </button>
      </div>
      {(trial.isSuccess || trial.isError) && (
        <Dialog
          title={`Revert import ${id}?`}
          action="Revert"
          isBlocked={!planned || revert.isPending}
          onSubmit={confirm}
          onCancel={close}
        >
          <p>What it replaced comes back, and what it added goes. The work of other imports stays.</p>
          {planned && <CellTotals changes={planned.changes} />}
          {details.length > 0 && (
            <p>
              {details.slice(0, DETAILS_ON_SHOW).join(" ")}
              {details.length > DETAILS_ON_SHOW && " …"}
            </p>
          )}
          {planned && <Notices kind="warning" notices={[...staleNotices(planned.changes), ...planned.warnings]} />}
          <Notices
            kind="error"
            notices={[
              ...faultsOf(trial.error, trial.data?.importRevert),
              ...faultsOf(revert.error, revert.data?.importRevert),
            ]}
          />
        </Dialog>
      )}
    </>
  );
}
