import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { RegionFiguresFragment } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { Chart, NARROW } from "../charts/chart.js";
import { FAINT, INK, MUTED, seriesColour, xAxis } from "../charts/marks.js";
import { useChoice } from "../ui/address.js";
import { Select } from "../ui/controls.js";
import { atAge, listed, oneDecimal, twoDecimals } from "../ui/format.js";
import { Panel } from "../ui/panel.js";
import { type Population, WithPopulations } from "../ui/populations.js";
import { attributed } from "../ui/states.js";
import { type Subject, WithSubject } from "../ui/subject.js";
import { tableOf } from "../ui/table.js";
import { YEAR_COLUMNS } from "./life-expectancy-panel.js";
import { describeTable } from "./life-table-query.js";
import { PoolSelect, usePooling } from "./pooling.js";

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

interface Region {
  readonly name: string;
  readonly year: number;
  readonly value: number;
  readonly interval?: { lower: number; upper: number } | null;
}

export function RegionsView(): ReactNode {
  return (
    <WithPopulations>
      {(populations) => {
        const firstRegion = ({ code }: Population): Population | undefined =>
          populations.find(({ parent }) => parent?.code === code);
        return (
          <WithSubject
            need={{ what: "regions", isMetBy: (population) => firstRegion(population) !== undefined }}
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

function RegionsPanel({ subject }: { subject: Subject }): ReactNode {
  const { population, sex, year } = subject;
  const age = useChoice("age", [0, 15, 40, 65, 80]);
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
        const intervals = regions.some((region) => region.interval)
          ? "Lines are 95% confidence intervals: where they overlap much, the order may be chance."
          : "These regions have rates without counts, which give no confidence intervals.";
        return {
          chart: <Ranking regions={regions} whole={regionOf(whole).at(0)} />,
          table: tableOf(regions, [{ label: "Region", value: (row) => row.name }, ...YEAR_COLUMNS]),
          method: `${intervals} ${tables.length > 0 ? `${tables[0].name}: ${describeTable(tables[0])}` : ""}`,
          warnings: attributed(tables),
          gaps:
            missing.length > 0
              ? [
                  {
                    code: "",
                    message: `Left out: ${listed(missing, NAMES_ON_SHOW)}. ${query.errors.at(0)?.message ?? ""}`,
                  },
                ]
              : undefined,
        };
      }}
    </Panel>
  );
}

function Ranking({ regions, whole }: { regions: readonly Region[]; whole?: Region }): ReactNode {
  const y = [...regions.keys()];
  const rowHeight = regions.length > 30 ? 20 : 32;
  const [x1, x2] = [regions.map(({ interval }) => interval?.lower), regions.map(({ interval }) => interval?.upper)];
  return (
    <Chart
      label="Regions ranked by life expectancy"
      options={(width) => {
        const marginLeft = width < NARROW ? 136 : 190;
        const label = { y, fill: INK, fontSize: width < NARROW ? 12 : 13 };
        return {
          height: regions.length * rowHeight + 68,
          marginLeft,
          marginRight: 44,
          x: xAxis("Years of life left", { nice: true, inset: 10 }),
          y: { type: "band", axis: null, padding: 0 },
          marks: [
            Plot.ruleY(regions, { y, stroke: FAINT, strokeOpacity: 0.4 }),
            whole && Plot.ruleX([whole.value], { stroke: MUTED, strokeDasharray: "3 3" }),
            whole &&
              Plot.textX([whole.value], {
                text: [`${whole.name} ${oneDecimal(whole.value)}`],
                frameAnchor: "top",
                dy: -16,
                fill: MUTED,
              }),
            x1.some(Boolean) ? Plot.ruleY(regions, { y, x1, x2, stroke: seriesColour(0), strokeWidth: 2 }) : null,
            Plot.dot(regions, { x: "value", y, fill: seriesColour(0), r: 4.5 }),
            Plot.text(regions, {
              ...label,
              text: "name",
              frameAnchor: "left",
              dx: -marginLeft,
              lineWidth: marginLeft / 13.5,
              textOverflow: "ellipsis",
            }),
            Plot.text(regions, {
              ...label,
              text: regions.map(({ value }) => twoDecimals(value)),
              frameAnchor: "right",
              dx: 44,
              fontWeight: 600,
            }),
          ],
        };
      }}
    />
  );
}
