import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { describeRuns } from "../../../common/range.js";
import { graphql } from "../../generated/gql.js";
import type { StoredCoverageFragment } from "../../generated/graphql.js";
import { fetchFile } from "../api/client.js";
import { faultsOf, useAnswer } from "../api/hooks.js";
import { creditsOf } from "../subject/credit.js";
import { NoSuchPopulation } from "../subject/missing.js";
import { PopulationSelect } from "../subject/population-select.js";
import { type Population, WithPopulations } from "../subject/populations.js";
import { addressOf, changeAddress, useAddress } from "../ui/address.js";
import { counted, whole } from "../ui/format.js";
import { MEASURE_NAMES, nameOf, SEX_NAMES } from "../ui/names.js";
import { Notices } from "../ui/notices.js";
import { Panel } from "../ui/panel.js";
import { saveFile } from "../ui/save-file.js";
import { Empty } from "../ui/states.js";
import { type Column, tableOf } from "../ui/table.js";
import { CoveragePanel } from "./coverage-panel.js";
import { EditPopulation } from "./edit-population.js";
import { FiguresPanel } from "./figures-panel.js";

const STORED = graphql(`
  query Stored($population: String!) {
    population(code: $population) {
      revision
      coverage { ...StoredCoverage }
    }
  }

  fragment StoredCoverage on Coverage {
    measure
    sex
    countDate
    byCause
    years
    ages
    endAge
    cells
    missingCells
    imports { ...CreditedImport }
  }
`);

function describeMeasure({ measure, countDate, byCause }: StoredCoverageFragment): string {
  return `${MEASURE_NAMES[measure]}${byCause ? " by cause" : ""}${countDate ? `, ${nameOf(countDate).toLowerCase()}` : ""}`;
}

function describeAges({ measure, ages, endAge }: StoredCoverageFragment): string | null {
  if (!ages || measure === "BIRTHS") return null;
  return `${ages[0]} to ${endAge == null ? `${ages.at(-1)}+` : endAge - 1}, in ${counted(ages.length, "group")}`;
}

function prose(label: string, value: (row: StoredCoverageFragment) => string): Column<StoredCoverageFragment> {
  return { label, value, show: (row) => <div className="prose">{value(row)}</div> };
}

const COLUMNS: readonly Column<StoredCoverageFragment>[] = [
  { label: "Figures", value: describeMeasure },
  { label: "Sex", value: (row) => SEX_NAMES[row.sex] },
  prose("Years", (row) => describeRuns(row.years)),
  { label: "Ages", value: describeAges },
  { label: "Cells", value: (row) => row.cells, format: whole },
  { label: "Missing", value: (row) => row.missingCells, format: whole },
  prose("Source", (row) => creditsOf(row.imports).join(" · ")),
];

export function StoredView(): ReactNode {
  return <WithPopulations includeHidden>{({ populations }) => <Stored populations={populations} />}</WithPopulations>;
}

function Stored({ populations }: { populations: readonly Population[] }): ReactNode {
  const asked = useAddress().get("population") ?? populations[0].code;
  const chosen = populations.find(({ code }) => code === asked);
  return (
    <>
      <div className="toolbar">
        <PopulationSelect
          populations={populations.map((each) => (each.hidden ? { ...each, name: `${each.name} (hidden)` } : each))}
          value={asked}
          onChange={(population) => changeAddress({ population })}
        />
      </div>
      {chosen ? <StoredPanels chosen={chosen} /> : <NoSuchPopulation code={asked} populations={populations} />}
    </>
  );
}

function StoredPanels({ chosen }: { chosen: Population }): ReactNode {
  const query = useAnswer(STORED, { population: chosen.code });
  const coverage = (query.data?.population?.coverage ?? []).map((row) => ({
    ...row,
    label: `${describeMeasure(row)}, ${SEX_NAMES[row.sex].toLowerCase()}`,
  }));
  const [isEditing, setEditing] = useState(false);
  const download = useMutation({
    async mutationFn() {
      const file = await fetchFile(addressOf("/export/series.csv", { population: chosen.code }));
      saveFile(file, `series ${chosen.code}`, "csv");
    },
  });
  const controls = (
    <div className="actions">
      <button type="button" onClick={() => setEditing(true)}>
        Rename, move or hide
      </button>
      <button type="button" aria-disabled={download.isPending} onClick={() => download.mutate()}>
        Download all figures
      </button>
    </div>
  );
  return (
    <>
      {isEditing && <EditPopulation code={chosen.code} onClose={() => setEditing(false)} />}
      <Notices kind="error" notices={faultsOf(download.error)} />
      <Panel
        title="What is stored"
        subtitle={`${chosen.name}, under the code ${chosen.code}`}
        query={query}
        controls={controls}
        empty={<Empty title={`${chosen.name} has no figures`} />}
      >
        {({ population }) =>
          population && {
            table: tableOf(population.coverage, COLUMNS),
            method: `Revision ${population.revision}, as imported. A cell is the figure of one age group, year and cause. The download has a row for each, and can be imported again.`,
          }
        }
      </Panel>
      {coverage.length > 0 && !query.isLoading && (
        <>
          <CoveragePanel query={query} name={chosen.name} rows={coverage} />
          <FiguresPanel population={chosen} rows={coverage} />
        </>
      )}
    </>
  );
}
