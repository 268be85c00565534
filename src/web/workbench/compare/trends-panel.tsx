import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { Sex } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { seriesColour } from "../charts/colours.js";
import { FanChart, hasBands, type YearSeries } from "../charts/fan.js";
import { pointsOf } from "../charts/measured.js";
import { includeOnly, MEASURES, type Measure, type MeasureKey, titleOf } from "../charts/measures.js";
import { yearColumns } from "../charts/series-table.js";
import { CreditLine, creditsOf } from "../subject/credit.js";
import { sentences } from "../ui/format.js";
import { SEX_NAMES, SEXES } from "../ui/names.js";
import { attributed } from "../ui/notices.js";
import { Panel } from "../ui/panel.js";
import { tableOf } from "../ui/table.js";
import { GapPanels } from "./gap-panels.js";
import type { Line } from "./line.js";

const TRENDS = graphql(`
  query ComparedPopulations(
    $codes: [String!]!, $TOTAL: Boolean!, $FEMALE: Boolean!, $MALE: Boolean!, $age: Int!, $to: Int!, $hasForecast: Boolean!,
    $lifeExpectancy: Boolean!, $deathRate: Boolean!, $standardisedRate: Boolean!, $annuity: Boolean!
  ) {
    populations(codes: $codes) {
      nodes {
        code
        TOTAL: mortality(sex: TOTAL) @include(if: $TOTAL) { ...Trend }
        FEMALE: mortality(sex: FEMALE) @include(if: $FEMALE) { ...Trend }
        MALE: mortality(sex: MALE) @include(if: $MALE) { ...Trend }
      }
    }
  }
  fragment Trend on ObservedMortality {
    years
    causeYears
    imports { ...CreditedImport }
    ...Measured
    lifeTable { warnings { code message } }
    forecast(spec: { to: $to }) @include(if: $hasForecast) { warnings { code message } ...Measured }
  }
`);

interface TrendsProps {
  readonly lines: readonly Line[];
  readonly measure: MeasureKey;
  readonly age: number;
  /** The last year of the forecasts, if there are to be any. */
  readonly to?: number;
}

export function TrendsPanel({ lines, measure: key, age, to }: TrendsProps): ReactNode {
  const measure: Measure = MEASURES[key];
  const has = (sex: Sex): boolean => lines.some((line) => line.sex === sex);
  const query = useAnswer(TRENDS, {
    codes: [...new Set(lines.map(({ code }) => code))],
    TOTAL: has("TOTAL"),
    FEMALE: has("FEMALE"),
    MALE: has("MALE"),
    age,
    to: to ?? 0,
    hasForecast: to !== undefined,
    ...includeOnly(key),
  });
  const found = lines.map((line) => {
    const trend = query.data?.populations?.nodes.find(({ code }) => code === line.code)?.[line.sex];
    return { ...line, trend, years: trend?.years ?? [], causeYears: trend?.causeYears ?? [] };
  });
  const series = found.flatMap(({ name, trend }, i): YearSeries[] => {
    const [colour, forecast] = [seriesColour(i), pointsOf(trend?.forecast, measure)];
    return [
      { name, colour, points: pointsOf(trend, measure), hasEndLabel: forecast.length === 0 },
      { name, colour, points: forecast, isDashed: true },
    ];
  });
  const rows = series.flatMap(({ name, points, isDashed }) => points.map((point) => ({ ...point, name, isDashed })));
  const title = titleOf(measure, age);
  // While a new line loads it has no years, which the gap would report as none in common.
  const isKnown = query.isLoading ? found.every(({ trend }) => trend) : Boolean(query.data);
  return (
    <>
      <Panel
        title={title}
        subtitle={SEXES.filter(has)
          .map((sex) => SEX_NAMES[sex])
          .join(", ")}
        query={query}
      >
        {() => ({
          chart: (
            <FanChart
              label={`${title} of each population`}
              unit={`${measure.name} (${measure.unit})`}
              series={series}
              format={measure.formats.short}
              precise={measure.formats.full}
              hasLegend
            />
          ),
          table: tableOf(rows, [
            { label: "Population", value: (row) => row.name },
            { label: "Series", value: (row) => (row.isDashed ? "Forecast" : "Observed") },
            ...yearColumns(measure.name, measure.unit, measure.formats.full),
          ]),
          method: sentences(
            "Period life tables.",
            measure.note,
            to !== undefined && "Dashed lines are the recommended forecast of each by itself.",
            hasBands(series) && "Bands are 95% intervals.",
          ),
          warnings: attributed(
            found.map(({ name, trend }) => ({
              name,
              warnings: [...(trend?.lifeTable?.warnings ?? []), ...(trend?.forecast?.warnings ?? [])],
            })),
          ),
        })}
      </Panel>
      {found.length > 1 && isKnown && <GapPanels lines={found} age={measure.hasAge ? age : 0} />}
      <CreditLine credits={creditsOf(found.flatMap(({ trend }) => trend?.imports ?? []))} />
    </>
  );
}
