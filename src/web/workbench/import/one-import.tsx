import { type ReactNode, useEffect } from "react";
import { graphql } from "../../generated/gql.js";
import { useAnswer } from "../api/hooks.js";
import { changeAddress } from "../ui/address.js";
import { listed } from "../ui/format.js";
import { Notices } from "../ui/notices.js";
import { Panel } from "../ui/panel.js";
import { CellTotals, cellTable, describeDetails } from "./changes.js";
import { SamplePanels } from "./samples.js";

const ONE_IMPORT = graphql(`
  query OneImport($id: ID!) {
    import(id: $id) {
      source
      author
      changes { ...Change }
      samples { ...Sample }
      warnings { code message others }
    }
  }
`);

/** What a past import changed. */
export function OneImport({ id }: { id: string }): ReactNode {
  const query = useAnswer(ONE_IMPORT, { id });
  const found = query.data?.import;
  // The row that opened it may be far down the page.
  useEffect(() => scrollTo(0, 0), [id]);
  const close = (
    <button type="button" onClick={() => changeAddress({ import: null })}>
      Close
    </button>
  );
  return (
    <>
      <Panel title={`Import ${id}`} subtitle={found ? `By ${found.author}` : undefined} query={query} controls={close}>
        {() =>
          found && {
            lead: (
              <>
                <CellTotals changes={found.changes} />
                <p>{listed(found.changes.flatMap(describeDetails), 5)}</p>
                <Notices kind="warning" notices={found.warnings} />
              </>
            ),
            table: cellTable(found.changes),
            method: `Each population beside its revision before. Source: ${found.source ?? "not stated"}.`,
          }
        }
      </Panel>
      <SamplePanels samples={found?.samples ?? []} query={query} />
    </>
  );
}
