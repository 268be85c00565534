import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { ProjectionsQuery } from "../../generated/graphql.js";
import { type Query, useAnswer } from "../api/hooks.js";
import { seriesColour } from "../charts/colours.js";
import { FanChart, type YearSeries } from "../charts/fan.js";
import { seriesTable } from "../charts/series-table.js";
import { changeAddress, useAddress, useChoice } from "../ui/address.js";
import { NumberInput, Select } from "../ui/controls.js";
import { useDebounced } from "../ui/debounced.js";
import { compact, sentences, significant, whole } from "../ui/format.js";
import { KeyFigures } from "../ui/key-figures.js";
import { SEX_NAMES } from "../ui/names.js";
import { Panel, type Result } from "../ui/panel.js";
import { type Compared, labelsOf } from "./compared.js";

const PROJECTIONS = graphql(`
  query Projections($baseline: ScenarioRef!, $others: [ScenarioRef!]!, $sex: Sex!, $terms: PensionTerms!, $isAlone: Boolean!) {
    comparison(baseline: $baseline, others: $others) {
      projections(sex: $sex) {
        scenario { name version }
        projection {
          description
          warnings { code message }
          deaths @include(if: $isAlone) { ...Point }
          pension(terms: $terms) @include(if: $isAlone) { ...Cost }
        }
        deathsAvoided(cumulative: true) @skip(if: $isAlone) { ...Point }
        yearsGained(cumulative: true) @skip(if: $isAlone) { year value }
        extraCost(terms: $terms) @skip(if: $isAlone) { ...Cost }
      }
    }
  }
  fragment Cost on PensionCost {
    outlay { ...Point }
    presentValue { ...Point }
  }
`);

const PENSION_AGES = [55, 58, 60, 62, 63, 64, 65, 66, 67, 68, 70];
const INTEREST = [0, 1, 2, 3, 4, 5];
const USUAL_BENEFIT = 10_000;

/** The projections of some scenarios, with the pension that the address describes. */
export function useProjections(compared: Compared): {
  query: Query<ProjectionsQuery>;
  pension: string;
  controls: ReactNode;
} {
  const age = useChoice("pensionAge", PENSION_AGES, 65);
  const interest = useChoice("interest", INTEREST, 2);
  const given = Number(useAddress().get("benefit"));
  const typed = given > 0 && given < 1e15 ? given : USUAL_BENEFIT;
  const benefit = useDebounced(typed);
  const terms = { age: age.value, benefit, interest: interest.value / 100 };
  return {
    query: useAnswer(PROJECTIONS, { ...compared, terms, isAlone: compared.others.length === 0 }),
    pension: `${significant(6)(benefit)} a year from age ${age.value}, discounted at ${interest.value}%`,
    controls: (
      <>
        <Select label="Pension age" {...age} />
        <NumberInput
          label="Yearly benefit"
          step="any"
          value={typed}
          onChange={(value) => changeAddress({ benefit: value })}
        />
        <Select label="Interest" {...interest} name={(rate) => `${rate}%`} />
      </>
    ),
  };
}

/** One scenario's deaths and pension cost; or, for several, the deaths avoided and the extra cost against the baseline. */
export function ProjectionPanels(compared: Compared): ReactNode {
  const { query, pension, controls } = useProjections(compared);
  const isAlone = compared.others.length === 0;
  const all = query.data?.comparison?.projections ?? [];
  const labels = labelsOf(all.map(({ scenario }) => scenario));
  const own = all
    .map(({ projection, deathsAvoided, yearsGained, extraCost }, i) => ({
      name: labels[i],
      colour: seriesColour(i),
      deaths: deathsAvoided ?? projection.deaths ?? [],
      gained: yearsGained?.at(-1),
      cost: extraCost ?? projection.pension,
    }))
    .slice(isAlone ? 0 : 1);
  // A scenario that is not found has been named by the panel above.
  if (query.data?.comparison === null) return null;
  if (!query.isLoading && all.length === 0 && query.errors.some(({ code }) => code === "COUNTS_NEEDED")) {
    return (
      <p className="hint">Deaths and the cost of pensions need population counts, and this data has only rates.</p>
    );
  }
  const start = sentences(
    all.at(0)?.projection.description,
    "Nobody is born or migrates. Bands are 95% intervals, from mortality alone.",
  );
  const warnings = all.flatMap(({ projection }) => projection.warnings).filter(({ code }) => code !== "NO_BIRTHS");
  const subtitle = sentences(SEX_NAMES[compared.sex], !isAlone && labels.length > 0 && `against “${labels[0]}”`);
  const resultOf = (quantity: string, unit: string, series: readonly YearSeries[], method: string): Result => ({
    chart: (
      <FanChart
        label={`${quantity} by year`}
        unit={`${quantity} (${unit})`}
        series={series}
        format={compact}
        precise={whole}
        hasZero
        hasLegend
      />
    ),
    table: seriesTable(series, "Scenario", quantity, unit, whole),
    method: `${method} ${start}`,
    warnings,
  });
  return (
    <div className="pair">
      <Panel
        title={isAlone ? "Deaths among those alive at the start" : "Deaths avoided"}
        subtitle={subtitle}
        query={query}
      >
        {() => {
          const series = own.map((each) => ({ ...each, points: each.deaths }));
          if (isAlone) return resultOf("Deaths", "a year", series, "");
          return {
            ...resultOf(
              "Deaths avoided",
              "running total",
              series,
              "Those who are spared die later, so the total falls again in time.",
            ),
            lead: (
              <KeyFigures
                figures={own.map(
                  ({ name, gained }) =>
                    gained?.value != null && {
                      label: name,
                      value: compact(gained.value),
                      note: `years of life gained by ${gained.year}`,
                    },
                )}
              />
            ),
          };
        }}
      </Panel>
      <Panel
        title={isAlone ? "The cost of a pension" : "The extra cost of a pension"}
        subtitle={`${subtitle}; ${pension}`}
        query={query}
        controls={controls}
      >
        {() => ({
          ...resultOf(
            "Outlay",
            "a year",
            own.map((each) => ({ ...each, points: each.cost?.outlay ?? [] })),
            "The pension is paid to everyone of its age or more.",
          ),
          lead: (
            <KeyFigures
              figures={own.map(
                ({ name, cost }) =>
                  cost?.presentValue?.value != null && {
                    label: name,
                    value: compact(cost.presentValue.value),
                    note: `present value, to ${cost.presentValue.year}`,
                  },
              )}
            />
          ),
        })}
      </Panel>
    </div>
  );
}
