import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { RegionFiguresFragment, TableMethodFragment } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { yearColumns } from "../charts/series-table.js";
import { useAge } from "../subject/coverage.js";
import { type Population, WithPopulations } from "../subject/populations.js";
import { type Subject, WithSubject } from "../subject/subject.js";
import { Select } from "../ui/controls.js";
import { atAge, listed, sentences } from "../ui/format.js";
import { attributed } from "../ui/notices.js";
import { Panel } from "../ui/panel.js";
import { tableOf } from "../ui/table.js";
import { describeTable } from "./life-table-query.js";
import { PoolSelect, usePooling } from "./pooling.js";
import { type Region, RegionRanking } from "./region-ranking.js";

const REGIONS = graphql(`
  query Regions($population: String!, $sex: Sex!, $year: Int!, $age: Int!, $options: LifeTableOptions) {
    population(code: $population) {
      ...RegionFigures
      regions { ...RegionFigures }
    }
  }

  fragment RegionFigures on Population {
    name
    mortality(sex: $sex) {
      lifeExpectancy(age: $age, years: { from: $year, to: $year }, options: $options) {
        year
        value
        interval { lower upper }
      }
      lifeTable(year: $year, options: $options) { ...TableMethod }
    }
  }
`);

const NAMES_ON_SHOW = 12;

export function RegionsView(): ReactNode {
  return (
    <WithPopulations>
      {({ populations }) => {
        const firstRegion = ({ code }: Population): Population | undefined =>
          populations.find(({ parent }) => parent?.code === code);
        return (
          <WithSubject
            need={{ what: "regions", isMetBy: (population) => firstRegion(population) !== undefined }}
            shows="regions"
            coverageOf={(population) => (firstRegion(population) ?? population).code}
          >
            {(subject) => <RegionsPanel subject={subject} />}
          </WithSubject>
        );
      }}
    </WithPopulations>
  );
}

function regionOf({ name, mortality }: RegionFiguresFragment): Region[] {
  const point = mortality?.lifeExpectancy?.at(0);
  return point?.value == null ? [] : [{ ...point, name, value: point.value }];
}

/** Where the regions' tables were not all made alike, the first stands as an example. */
function describeTables(
  tables: readonly (TableMethodFragment & { name: string })[],
  firstAge?: number,
): string | undefined {
  const [first, ...others] = tables.map((table) => describeTable(table, firstAge));
  return others.every((each) => each === first) ? first : `In ${tables[0].name}, for example: ${first}`;
}

function RegionsPanel({ subject }: { subject: Subject }): ReactNode {
  const { population, sex, year } = subject;
  const age = useAge(subject);
  const pooling = usePooling(subject);
  const query = useAnswer(REGIONS, { population, sex, year, age: age.value, options: { poolYears: pooling.value } });
  const controls = (
    <>
      <Select label="At age" {...age} />
      <PoolSelect {...pooling} />
    </>
  );
  return (
    <Panel
      title={`Regions by life expectancy ${atAge(age.value)}`}
      subtitle={`${subject.label}, ${pooling.period}`}
      query={query}
      controls={controls}
    >
      {({ population: whole }) => {
        if (!whole) return null;
        const regions = whole.regions.flatMap(regionOf).toSorted((a, b) => b.value - a.value);
        const tables = whole.regions.flatMap(({ name, mortality }) =>
          mortality?.lifeTable ? [{ name, ...mortality.lifeTable }] : [],
        );
        const missing = [whole, ...whole.regions].filter((each) => regionOf(each).length === 0).map(({ name }) => name);
        const leftOut = sentences(`Left out: ${listed(missing, NAMES_ON_SHOW)}.`, query.errors.at(0)?.message);
        const intervals = regions.some((region) => region.interval)
          ? "Lines are 95% confidence intervals: where they overlap much, the order may be chance."
          : "These regions have rates without counts, which give no confidence intervals.";
        return {
          chart: <RegionRanking regions={regions} whole={regionOf(whole).at(0)} />,
          table: tableOf(regions, [{ label: "Region", value: (row) => row.name }, ...yearColumns()]),
          method: sentences(intervals, describeTables(tables, subject.ages.at(0))),
          warnings: attributed(tables),
          gaps: missing.length > 0 ? [{ code: "", message: leftOut }] : undefined,
        };
      }}
    </Panel>
  );
}
