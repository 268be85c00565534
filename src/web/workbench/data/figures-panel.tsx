import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import { useAnswer } from "../api/hooks.js";
import { BY_AGE_COLUMNS } from "../charts/by-age.js";
import { pointsByAge } from "../import/samples.js";
import { creditsOf } from "../subject/credit.js";
import { useChoice } from "../ui/address.js";
import { Select } from "../ui/controls.js";
import { sentences, whole } from "../ui/format.js";
import { Panel } from "../ui/panel.js";
import { tableOf } from "../ui/table.js";
import type { CoverageRow } from "./coverage-panel.js";

const STORED_FIGURES = graphql(`
  query StoredFigures($population: String!, $measure: Measure!, $sex: Sex!, $year: Int!, $byCause: Boolean!) {
    population(code: $population) {
      series(measure: $measure, sex: $sex, years: { from: $year, to: $year }, byCause: $byCause) {
        ...SeriesByAge
        cause
        countDate
        unknownAge
        import { ...CreditedImport }
      }
    }
  }
`);

/** One year's figures as they were imported. */
export function FiguresPanel({
  population,
  rows,
}: {
  population: { code: string; name: string };
  rows: readonly CoverageRow[];
}): ReactNode {
  const which = useChoice(
    "figures",
    rows.map(({ label }) => label),
  );
  const { measure, sex, byCause, countDate, years, label } = rows.find((row) => row.label === which.value) ?? rows[0];
  const year = useChoice("year", years.toReversed());
  const query = useAnswer(STORED_FIGURES, { population: population.code, measure, sex, byCause, year: year.value });
  const controls = (
    <>
      <Select label="Figures" {...which} />
      <Select label="Year" {...year} />
    </>
  );
  return (
    <Panel
      title="The stored figures"
      subtitle={`${population.name}: ${label}, ${year.value}`}
      query={query}
      controls={controls}
    >
      {(data) => {
        const series = data.population?.series.filter((each) => each.countDate === countDate) ?? [];
        const unknown = series.reduce((sum, { unknownAge }) => sum + unknownAge, 0);
        const points = series.flatMap((each) => pointsByAge(each).map((point) => ({ ...point, cause: each.cause })));
        return {
          table: tableOf(points, [
            ...(byCause ? [{ label: "Cause", value: (row: (typeof points)[number]) => row.cause }] : []),
            ...BY_AGE_COLUMNS,
          ]),
          method: sentences(
            unknown > 0 && `${whole(unknown)} more are of unknown age.`,
            `Source: ${creditsOf(series.flatMap((each) => each.import ?? [])).join(" · ")}.`,
          ),
        };
      }}
    </Panel>
  );
}
