import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { CauseOptions, LifeTableRef } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { Bars } from "../charts/bars.js";
import { FAINT, SERIES_COLOURS, seriesColour } from "../charts/colours.js";
import { type AgePart, ARRIAGA, ContributionsChart, type Contributor, PART_COLUMNS } from "../charts/contributions.js";
import { useAge } from "../subject/coverage.js";
import { AgeSelect, type Subject, WithSubject } from "../subject/subject.js";
import { type Choice, useChoice } from "../ui/address.js";
import { Select } from "../ui/controls.js";
import { atAge, signed, twoDecimals } from "../ui/format.js";
import { KeyFigures } from "../ui/key-figures.js";
import { Panel } from "../ui/panel.js";
import { Empty } from "../ui/states.js";
import { tableOf } from "../ui/table.js";
import { WithCauses } from "./cause-choices.js";

const DECOMPOSITION = graphql(`
  query Decomposition($from: LifeTableRef!, $to: LifeTableRef!, $age: Int!, $causes: CauseOptions, $byCause: Boolean!) {
    decomposition(from: $from, to: $to, age: $age) {
      from
      to
      difference
      byAge { age width contribution }
      byCause(causes: $causes) @include(if: $byCause) {
        causes { name contribution byAge { age width contribution } }
        warnings { code message }
      }
      warnings { code message }
    }
  }
`);

export function DecompositionView(): ReactNode {
  return (
    <WithCauses>
      {({ populations, options, controls }) => (
        <WithSubject
          opening={populations.at(0)}
          year="none"
          shows="causes"
          controls={(subject) => (
            <>
              <YearSelects subject={subject} />
              <AgeSelect subject={subject} />
              {populations.includes(subject.population) && controls}
            </>
          )}
        >
          {(subject) => (
            <Decomposition subject={subject} causes={populations.includes(subject.population) ? options : undefined} />
          )}
        </WithSubject>
      )}
    </WithCauses>
  );
}

/** It opens on the widest span that has causes at both ends, if there is one. */
function useYears({ years, causeYears }: Subject): [Choice<number>, Choice<number>] {
  const opening = causeYears.length > 1 ? causeYears : years;
  return [useChoice("from", years, opening[0]), useChoice("year", years, opening.at(-1))];
}

function YearSelects({ subject }: { subject: Subject }): ReactNode {
  const [from, to] = useYears(subject);
  return (
    <>
      <Select label="From" {...from} />
      <Select label="To" {...to} />
    </>
  );
}

function Decomposition({ subject, causes }: { subject: Subject; causes?: CauseOptions }): ReactNode {
  const [from, to] = useYears(subject).map((choice) => choice.value);
  const tableIn = (year: number): LifeTableRef => ({
    stored: { population: subject.population, sex: subject.sex, year },
  });
  const age = useAge(subject).value;
  const byCause = [from, to].every((year) => subject.causeYears.includes(year));
  const query = useAnswer(
    DECOMPOSITION,
    from === to ? null : { from: tableIn(from), to: tableIn(to), age, causes, byCause },
  );
  if (from === to) {
    return (
      <Empty title="A decomposition needs two different years">
        {subject.years.length === 1 && `This population has rates for ${from} only.`}
      </Empty>
    );
  }
  const subtitle = `${subject.label}, ${atAge(age)}, ${from} to ${to}`;
  return (
    <>
      <Panel title="The change in life expectancy, by age" subtitle={subtitle} query={query}>
        {({ decomposition }) => {
          if (!decomposition) return null;
          const parts = decomposition.byCause?.causes ?? [
            { name: "All causes", byAge: decomposition.byAge, contribution: decomposition.difference },
          ];
          const figures = [
            { label: `In ${from}`, value: twoDecimals(decomposition.from), note: "years" },
            { label: `In ${to}`, value: twoDecimals(decomposition.to), note: "years" },
            { label: "Change", value: signed(2)(decomposition.difference), note: "years" },
          ];
          return {
            lead: <KeyFigures figures={figures} />,
            chart: <ContributionsChart label="What each age adds to the change" contributors={largest(parts)} />,
            table: tableOf(
              parts.flatMap(({ name, byAge }) => byAge.map((part) => ({ ...part, name }))),
              [{ label: "Cause", value: (row) => row.name }, ...PART_COLUMNS],
            ),
            method: ARRIAGA,
            warnings: decomposition.warnings,
          };
        }}
      </Panel>
      {byCause && (
        <Panel title="The change in life expectancy, by cause" subtitle={subtitle} query={query}>
          {({ decomposition }) => {
            if (!decomposition?.byCause) return null;
            const { causes: parts, warnings } = decomposition.byCause;
            const colours = new Map(largest(parts).map(({ name, colour }) => [name, colour]));
            const bars = parts
              .map(({ name, contribution }) => ({ name, value: contribution, colour: colours.get(name) ?? FAINT }))
              .toSorted((a, b) => b.value - a.value);
            return {
              chart: (
                <Bars
                  label="What each cause adds to the change"
                  unit="Years of life expectancy"
                  bars={bars}
                  format={signed(2)}
                />
              ),
              table: tableOf(bars, [
                { label: "Cause", value: (row) => row.name },
                { label: "Contribution", hint: "years", value: (row) => row.value, format: signed(3) },
              ]),
              method: `${ARRIAGA} Each age's part is shared out by the change in each cause's death rate.`,
              warnings,
            };
          }}
        </Panel>
      )}
    </>
  );
}

/** As many causes as there are colours to tell apart, and the others as one. */
function largest(causes: readonly { name: string; contribution: number; byAge: readonly AgePart[] }[]): Contributor[] {
  const ranked = causes.toSorted((a, b) => Math.abs(b.contribution) - Math.abs(a.contribution));
  const named = ranked.slice(0, SERIES_COLOURS - 1).map((cause, i) => ({ ...cause, colour: seriesColour(i) }));
  const rest = ranked.slice(named.length);
  if (rest.length === 0) return named;
  const byAge = rest[0].byAge.map((part, i) => ({
    ...part,
    contribution: rest.reduce((sum, cause) => sum + cause.byAge[i].contribution, 0),
  }));
  return [...named, { name: "The remaining causes", colour: FAINT, byAge }];
}
