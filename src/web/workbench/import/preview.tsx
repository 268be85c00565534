import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { type Query, statusOf } from "../api/hooks.js";
import { useDebounced } from "../ui/debounced.js";
import { Notices } from "../ui/notices.js";
import { Panel } from "../ui/panel.js";
import { Empty } from "../ui/states.js";
import { CellTotals, cellTable, changesNothing, lifeExpectancyTable, staleNotices } from "./changes.js";
import { SamplePanels } from "./samples.js";
import { type Batch, IMPORT, inputOf, type Outcome, sendImport } from "./send-import.js";

/** A dry run of the batch, made again whenever that changes. Its query is shown without the files' content. */
export function usePreview(batch: Batch): Query<Outcome> {
  const debounced = useDebounced(batch);
  const input = inputOf(debounced, true);
  const result = useQuery({
    queryKey: ["dry run", debounced.files.map(({ id }) => id), input],
    queryFn: ({ signal }) => sendImport(debounced, true, signal),
    enabled: debounced === batch && batch.files.length > 0,
    // Exempt from `forgetAnswers`, which would repeat the dry run and perhaps its key prompt.
    staleTime: "static",
    gcTime: 0,
  });
  return {
    text: IMPORT.toString(),
    variables: { input: { ...input, files: input.files.map((file) => ({ ...file, text: "" })) } },
    data: result.data?.data,
    ...statusOf(result),
    isLoading: result.isFetching || debounced !== batch,
  };
}

export function Preview({ query, children }: { query: Query<Outcome>; children: ReactNode }): ReactNode {
  const planned = query.data?.import;
  const lifeExpectancy = lifeExpectancyTable(planned?.changes ?? []);
  const empty = planned ? (
    <Empty title="These figures are stored already" />
  ) : (
    <Empty title="Nothing can be stored yet">Settle what is marked above, and the preview follows.</Empty>
  );
  return (
    <>
      <Panel
        title="What would change"
        subtitle="Nothing is stored until you confirm"
        query={query}
        controls={children}
        empty={empty}
      >
        {() =>
          planned && {
            lead: (
              <>
                <CellTotals changes={planned.changes} />
                {changesNothing(planned.changes) && <p>These figures are stored already.</p>}
                <Notices kind="warning" notices={[...staleNotices(planned.changes), ...planned.warnings]} />
              </>
            ),
            table: cellTable(planned.changes),
            method:
              "A dry run. A cell is the figure of one age group, sex, year and measure. The years in the files replace the stored ones, and the rest carries over.",
          }
        }
      </Panel>
      <SamplePanels samples={planned?.samples ?? []} query={query} />
      {lifeExpectancy.length > 0 && (
        <Panel title="Life expectancy at birth, before and after" query={query}>
          {() => ({
            table: lifeExpectancy,
            method: "Period life tables under the default conventions, wherever the files would change them.",
          })}
        </Panel>
      )}
    </>
  );
}
