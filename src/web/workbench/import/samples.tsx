import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { SampleFragment, SeriesByAgeFragment } from "../../generated/graphql.js";
import type { Query } from "../api/hooks.js";
import { type AgePoint, BY_AGE_COLUMNS, ByAgeChart } from "../charts/by-age.js";
import { MUTED, seriesColour } from "../charts/colours.js";
import { MEASURE_NAMES, SEX_NAMES } from "../ui/names.js";
import { Panel } from "../ui/panel.js";
import { tableOf } from "../ui/table.js";

export const SAMPLE = graphql(`
  fragment Sample on ImportSample {
    read { ...SeriesByAge }
    stored { ...SeriesByAge }
  }
  fragment SeriesByAge on StoredSeries {
    measure
    sex
    year
    ages
    endAge
    values
  }
`);

export function pointsByAge({ ages, endAge, values }: SeriesByAgeFragment): AgePoint[] {
  return ages.map((age, i) => {
    const end = ages.at(i + 1) ?? endAge;
    return { age, width: end == null ? null : end - age, value: values[i] };
  });
}

/** What an import read, by age, beside what was stored. */
export function SamplePanels({
  samples,
  query,
}: {
  samples: readonly SampleFragment[];
  query: Query<unknown>;
}): ReactNode {
  return (
    samples.length > 0 && (
      <div className="pair">
        {samples.map(({ read, stored }) => {
          const series = [
            { name: `Read, ${read.year}`, colour: seriesColour(0), points: pointsByAge(read) },
            ...(stored ? [{ name: `Stored before, ${stored.year}`, colour: MUTED, points: pointsByAge(stored) }] : []),
          ];
          const title = `${MEASURE_NAMES[read.measure]} as read`;
          return (
            <Panel key={read.measure} title={title} subtitle={`${SEX_NAMES[read.sex]}, ${read.year}`} query={query}>
              {() => ({
                chart: <ByAgeChart label={`${title}, by age`} series={series} isRate={read.measure === "RATE"} />,
                table: tableOf(
                  series.flatMap(({ name, points }) => points.map((point) => ({ ...point, name }))),
                  [{ label: "Series", value: (row) => row.name }, ...BY_AGE_COLUMNS],
                ),
                method:
                  "The latest year of the first population. Counts are divided by their group's width, and an open group's by five.",
              })}
            </Panel>
          );
        })}
      </div>
    )
  );
}
