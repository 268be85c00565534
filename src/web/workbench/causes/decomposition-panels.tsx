import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { CauseOptions, LifeTableRef } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { Bars } from "../charts/bars.js";
import { FAINT, SERIES_COLOURS, seriesColour } from "../charts/colours.js";
import { type AgePart, ARRIAGA, ContributionsChart, type Contributor, PART_COLUMNS } from "../charts/contributions.js";
import { signed, twoDecimals } from "../ui/format.js";
import { KeyFigures } from "../ui/key-figures.js";
import { nameOf } from "../ui/names.js";
import { Panel } from "../ui/panel.js";
import { tableOf } from "../ui/table.js";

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

export interface Side {
  readonly name: string;
  readonly table: LifeTableRef;
}

interface DecompositionProps {
  readonly word: "change" | "gap";
  readonly subtitle: string;
  readonly from: Side;
  readonly to: Side;
  readonly age: number;
  readonly causes?: CauseOptions;
  readonly byCause: boolean;
}

/** The difference between two life expectancies, by age and by cause. */
export function DecompositionPanels({ word, subtitle, from, to, age, causes, byCause }: DecompositionProps): ReactNode {
  const query = useAnswer(DECOMPOSITION, { from: from.table, to: to.table, age, causes, byCause });
  return (
    <>
      <Panel title={`The ${word} in life expectancy, by age`} subtitle={subtitle} query={query}>
        {({ decomposition }) => {
          if (!decomposition) return null;
          const parts = decomposition.byCause?.causes ?? [
            { name: "All causes", byAge: decomposition.byAge, contribution: decomposition.difference },
          ];
          const figures = [
            { label: from.name, value: twoDecimals(decomposition.from), note: "years" },
            { label: to.name, value: twoDecimals(decomposition.to), note: "years" },
            { label: nameOf(word), value: signed(2)(decomposition.difference), note: "years" },
          ];
          return {
            lead: <KeyFigures figures={figures} />,
            chart: <ContributionsChart label={`What each age adds to the ${word}`} contributors={largest(parts)} />,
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
        <Panel title={`The ${word} in life expectancy, by cause`} subtitle={subtitle} query={query}>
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
                  label={`What each cause adds to the ${word}`}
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
