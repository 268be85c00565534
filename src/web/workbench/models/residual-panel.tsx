import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { ModelSpec, ResidualKind } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { type HeatCell, HeatMap, upperAge } from "../charts/heat-map.js";
import type { Subject } from "../subject/subject.js";
import { useChoice } from "../ui/address.js";
import { Select } from "../ui/controls.js";
import { signed, significant } from "../ui/format.js";
import { nameOf } from "../ui/names.js";
import { Panel } from "../ui/panel.js";
import { tableOf } from "../ui/table.js";

const RESIDUALS = graphql(`
  query Residuals($population: String!, $sex: Sex!, $spec: ModelSpec!, $kind: ResidualKind!) {
    population(code: $population) {
      mortality(sex: $sex) {
        model(spec: $spec) {
          ages
          years
          residuals(kind: $kind)
        }
      }
    }
  }
`);

const FINEST_STEPS: Readonly<Record<ResidualKind, number>> = { DEVIANCE: 1, PEARSON: 1, LOG_RATE: 0.05 };
const STEP_MULTIPLES = [1, 2, 4, 10, 20, 40];

/** The width of a colour class: enough for the two palest to hold half the cells, as large populations have large residuals. */
function stepFor(cells: readonly HeatCell[], kind: ResidualKind): number {
  const steps = STEP_MULTIPLES.map((multiple) => multiple * FINEST_STEPS[kind]);
  const holdsHalf = (step: number): boolean =>
    cells.filter(({ value }) => Math.abs(value) <= step).length >= cells.length / 2;
  return steps.find(holdsHalf) ?? Math.max(...steps);
}

function cellsOf(ages: number[], years: number[], residuals: (number | null)[][]): (HeatCell & { year: number })[] {
  return residuals.flatMap((row, i) =>
    row.flatMap((value, j) => {
      const year = years[j];
      const [fromYear, toYear] = [year - 0.5, (years[j + 1] ?? year + 1) - 0.5];
      return value === null ? [] : [{ value, year, fromYear, toYear, fromAge: ages[i], toAge: upperAge(ages, i) }];
    }),
  );
}

interface ResidualProps {
  readonly subject: Subject;
  readonly subtitle: string;
  readonly spec: ModelSpec;
  readonly hasCounts: boolean;
}

export function ResidualPanel({ subject, subtitle, spec, hasCounts }: ResidualProps): ReactNode {
  const kind = useChoice<ResidualKind>("residuals", hasCounts ? ["DEVIANCE", "PEARSON", "LOG_RATE"] : ["LOG_RATE"]);
  const query = useAnswer(RESIDUALS, { population: subject.population, sex: subject.sex, spec, kind: kind.value });
  const residual = signed(3);
  return (
    <Panel
      title="Residuals"
      subtitle={`${subtitle}; ${nameOf(kind.value)} residuals`}
      query={query}
      controls={<Select label="Kind" {...kind} name={nameOf} />}
    >
      {(data) => {
        const model = data.population?.mortality?.model;
        if (!model?.residuals) return null;
        const cells = cellsOf(model.ages, model.years, model.residuals);
        return {
          chart: (
            <HeatMap
              label="What the model leaves unexplained, by year and age"
              cells={cells}
              step={stepFor(cells, kind.value)}
              format={significant(2)}
              ends={["Fewer deaths than fitted", "More"]}
              isHighBad
              describe={({ fromAge, year, value }) => `Age ${fromAge}, ${year}\n${residual(value)}`}
            />
          ),
          table: tableOf(cells, [
            { label: "Age", value: (row) => row.fromAge },
            { label: "Year", value: (row) => row.year },
            { label: "Residual", value: (row) => row.value, format: residual },
          ]),
          method: `${nameOf(kind.value)} residuals. A good fit leaves only speckle; a diagonal streak is a generation that the model misses.`,
        };
      }}
    </Panel>
  );
}
