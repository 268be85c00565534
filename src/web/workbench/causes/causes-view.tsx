import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { CauseMethodFragment, CauseOptions } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { Bars } from "../charts/bars.js";
import { useChoice } from "../ui/address.js";
import { Select, Slider } from "../ui/controls.js";
import { percent, signed, twoDecimals, whole } from "../ui/format.js";
import { Panel } from "../ui/panel.js";
import { type Subject, WithSubject } from "../ui/subject.js";
import { tableOf } from "../ui/table.js";
import { WithCauses } from "./cause-subject.js";

export const CAUSE_METHOD = graphql(`
  fragment CauseMethod on DecrementTable {
    list { name }
    causeYear
    coverage
    warnings { code message }
  }
`);

const CHANCES = graphql(`
  query ChanceOfDying($population: String!, $sex: Sex!, $year: Int!, $causes: CauseOptions, $age: Int!) {
    population(code: $population) {
      mortality(sex: $sex) {
        decrementTable(year: $year, causes: $causes) {
          causes { code name deaths probabilityOfDying(age: $age) }
          ...CauseMethod
        }
      }
    }
  }
`);

const GAINS = graphql(`
  query Gains($population: String!, $sex: Sex!, $year: Int!, $causes: CauseOptions, $reduction: Float!) {
    population(code: $population) {
      mortality(sex: $sex) {
        decrementTable(year: $year, causes: $causes) {
          causes {
            code
            name
            gain: lifeExpectancyGain(reduction: $reduction)
            gainIfRemoved: lifeExpectancyGain
          }
          ...CauseMethod
        }
      }
    }
  }
`);

const REDUCTIONS = Array.from({ length: 21 }, (_, i) => 5 * i);

interface CauseProps {
  readonly subject: Subject;
  readonly causes: CauseOptions;
}

export function CausesView(): ReactNode {
  return (
    <WithCauses>
      {({ populations, options, controls }) => (
        <WithSubject
          need={{ what: "causes of death", isMetBy: ({ code }) => populations.includes(code) }}
          year="with causes"
          controls={() => controls}
        >
          {(subject) => (
            <div className="pair">
              <ChancesPanel subject={subject} causes={options} />
              <GainsPanel subject={subject} causes={options} />
            </div>
          )}
        </WithSubject>
      )}
    </WithCauses>
  );
}

function describeCauses({ list, causeYear, coverage }: CauseMethodFragment): string {
  const covered = coverage == null ? "" : `, which cover ${percent(0)(coverage)} of all deaths`;
  return `The recorded causes of ${causeYear}${covered}. Grouping: ${list.name}.`;
}

function ChancesPanel({ subject, causes }: CauseProps): ReactNode {
  const { population, sex, year } = subject;
  const age = useChoice("age", [0, 15, 40, 65, 80]);
  const query = useAnswer(CHANCES, { population, sex, year, causes, age: age.value });
  return (
    <Panel
      title="The chance of dying of each cause"
      subtitle={`${subject.label}, ${year}`}
      query={query}
      controls={<Select label="From age" {...age} />}
    >
      {(data) => {
        const table = data.population?.mortality?.decrementTable;
        if (!table) return null;
        const rows = table.causes.toSorted((a, b) => b.probabilityOfDying - a.probabilityOfDying);
        const bars = rows.map(({ name, probabilityOfDying }) => ({ name, value: probabilityOfDying }));
        return {
          chart: (
            <Bars
              label="Causes by the chance of dying of them"
              unit="Chance of dying of it in the end"
              bars={bars}
              format={percent(1)}
              tickFormat={percent(0)}
            />
          ),
          table: tableOf(rows, [
            { label: "Cause", value: (row) => row.name },
            { label: "Deaths", value: (row) => row.deaths, format: whole },
            { label: "Chance", value: (row) => row.probabilityOfDying, format: percent(1) },
          ]),
          method: `A multiple decrement life table. ${describeCauses(table)}`,
          warnings: table.warnings,
        };
      }}
    </Panel>
  );
}

function GainsPanel({ subject, causes }: CauseProps): ReactNode {
  const { population, sex, year } = subject;
  const reduction = useChoice("reduction", REDUCTIONS, 50);
  const query = useAnswer(GAINS, { population, sex, year, causes, reduction: reduction.value / 100 });
  const slider = <Slider label="Reduction" {...reduction} name={(value) => `${value}%`} />;
  return (
    <Panel title="The gain from reducing it" subtitle={`${subject.label}, ${year}`} query={query} controls={slider}>
      {(data) => {
        const table = data.population?.mortality?.decrementTable;
        if (!table) return null;
        const rows = table.causes.toSorted((a, b) => (b.gainIfRemoved ?? 0) - (a.gainIfRemoved ?? 0));
        const bars = rows.flatMap(({ name, gain }) => (gain == null ? [] : [{ name, value: gain }]));
        return {
          chart: (
            <Bars
              label="Causes by the gain from reducing them"
              unit="Years added to life expectancy at birth"
              bars={bars}
              format={signed(2)}
              reach={rows[0]?.gainIfRemoved ?? 0}
            />
          ),
          table: tableOf(rows, [
            { label: "Cause", value: (row) => row.name },
            {
              label: `Reduced by ${reduction.value}%`,
              hint: "years gained",
              value: (row) => row.gain,
              format: twoDecimals,
            },
            { label: "Removed", hint: "years gained", value: (row) => row.gainIfRemoved, format: twoDecimals },
          ]),
          method: `Each cause is reduced alone while the others act as before, so the gains do not add up. ${describeCauses(table)}`,
          warnings: table.warnings,
        };
      }}
    </Panel>
  );
}
