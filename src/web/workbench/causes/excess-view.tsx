import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { ExcessFragment } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { Bars } from "../charts/bars.js";
import { seriesColour } from "../charts/colours.js";
import { FanChart } from "../charts/fan.js";
import { type Subject, WithSubject } from "../subject/subject.js";
import { useChoice } from "../ui/address.js";
import { Select } from "../ui/controls.js";
import { ageInterval, compact, percent, signed, span, twoDecimals, whole } from "../ui/format.js";
import { KeyFigures } from "../ui/key-figures.js";
import { nameOf } from "../ui/names.js";
import { Panel, type Result } from "../ui/panel.js";
import { Empty } from "../ui/states.js";
import { type Column, tableOf } from "../ui/table.js";

const EXCESS = graphql(`
  query ExcessDeaths($population: String!, $sex: Sex!, $years: Range!) {
    population(code: $population) {
      mortality(sex: $sex) {
        excessDeaths(years: $years) {
          year
          ...Excess
          interval { lower upper }
          lifeExpectancyLost
          description
          byAge { age width ...Excess }
          byCause { name ...Excess }
          warnings { code message }
        }
      }
    }
  }
  fragment Excess on Excess {
    observed
    expected
    excess
    pScore
  }
`);

const COLUMNS: readonly Column<ExcessFragment>[] = [
  { label: "Observed", value: (row) => row.observed, format: whole },
  { label: "Expected", value: (row) => row.expected, format: whole },
  { label: "Excess", value: (row) => row.excess, format: signed(0) },
  { label: "P-score", value: (row) => row.pScore, format: percent(1) },
];
const PANDEMIC = 2020;
const LONGEST_SPAN = 7;

export function ExcessView(): ReactNode {
  return <WithSubject year="none">{(subject) => <ExcessPanels subject={subject} />}</WithSubject>;
}

function ExcessPanels({ subject }: { subject: Subject }): ReactNode {
  const { population, sex, label } = subject;
  // A baseline needs two years before it.
  const firsts = subject.years.slice(2);
  const from = useChoice(
    "from",
    firsts.toReversed(),
    firsts.includes(PANDEMIC) ? PANDEMIC : (firsts.at(-3) ?? firsts[0]),
  );
  const years = firsts.filter((each) => each >= from.value && each < from.value + LONGEST_SPAN);
  const year = useChoice("year", years);
  const canAsk = subject.hasCounts && years.length > 0;
  const query = useAnswer(EXCESS, canAsk ? { population, sex, years: { from: from.value, to: years.at(-1) } } : null);
  if (!canAsk)
    return <Empty title={`Excess deaths need three years of deaths and population, which ${subject.name} lacks`} />;

  const all = query.data?.population?.mortality?.excessDeaths ?? [];
  const one = all.find((each) => each.year === year.value);
  const total = (name: "excess" | "expected"): number => all.reduce((sum, each) => sum + each[name], 0);
  const barsOf = (by: string, rows: readonly (ExcessFragment & { name: string })[], method: string): Result => ({
    chart:
      rows.length > 25 ? undefined : (
        <Bars
          label={`Excess deaths by ${by}`}
          unit="Deaths beyond those expected"
          bars={rows.map(({ name, excess }) => ({ name, value: excess }))}
          format={signed(0)}
          tickFormat={compact}
        />
      ),
    table: tableOf(rows, [{ label: nameOf(by), value: (row) => row.name }, ...COLUMNS]),
    method,
    warnings: one?.warnings,
  });
  return (
    <>
      <Panel
        title="Excess deaths"
        subtitle={`${label}, ${span(years)}`}
        query={query}
        controls={<Select label="First year" {...from} />}
      >
        {() => ({
          lead: (
            <KeyFigures
              figures={[
                { label: `In ${span(years)}`, value: signed(0)(total("excess")), note: "deaths" },
                { label: "P-score", value: percent(1)(total("excess") / total("expected")) },
              ]}
            />
          ),
          chart: (
            <FanChart
              label="Excess deaths by year"
              unit="Deaths beyond those expected"
              series={[
                {
                  name: "Excess",
                  colour: seriesColour(1),
                  points: all.map((each) => ({ ...each, value: each.excess })),
                },
              ]}
              format={compact}
              precise={signed(0)}
              hasZero
            />
          ),
          table: tableOf(all, [
            { label: "Year", value: (row) => row.year },
            ...COLUMNS,
            { label: "Lower limit", hint: "95%", value: (row) => row.interval?.lower, format: signed(0) },
            { label: "Upper limit", hint: "95%", value: (row) => row.interval?.upper, format: signed(0) },
            {
              label: "Life expectancy lost",
              hint: "years",
              value: (row) => row.lifeExpectancyLost,
              format: twoDecimals,
            },
          ]),
          method: `Expected deaths are the baseline's rates among each year's own people. Where the 95% band holds zero, the year may be an ordinary one. ${all.at(0)?.description}`,
          warnings: all.flatMap(({ warnings }) => warnings),
        })}
      </Panel>
      {one && (
        <div className="pair">
          <Panel
            title="Excess deaths by age"
            subtitle={`${label}, ${one.year}`}
            query={query}
            controls={<Select label="Year" {...year} />}
          >
            {() => barsOf("age", inTens(one.byAge), "The data's ages, added up into tens where they are finer.")}
          </Panel>
          {one.byCause && (
            <Panel title="Excess deaths by cause" subtitle={`${label}, ${one.year}`} query={query}>
              {() =>
                barsOf(
                  "cause",
                  one.byCause?.toSorted((a, b) => b.excess - a.excess) ?? [],
                  "Expected deaths have the causes' shares of the baseline's last ordinary year.",
                )
              }
            </Panel>
          )}
        </div>
      )}
    </>
  );
}

function inTens(
  rows: readonly (ExcessFragment & { age: number; width?: number | null })[],
): (ExcessFragment & { name: string })[] {
  const starts = [...rows.keys()].filter(
    (i) => i === 0 || Math.floor(rows[i].age / 10) > Math.floor(rows[i - 1].age / 10),
  );
  return starts.map((start, i) => {
    const some = rows.slice(start, starts[i + 1]);
    const [observed, expected] = (["observed", "expected"] as const).map((name) =>
      some.reduce((sum, row) => sum + row[name], 0),
    );
    const [{ age }, end] = [some[0], some[some.length - 1]];
    const name = ageInterval({ age, width: end.width && end.age + end.width - age });
    return {
      name,
      observed,
      expected,
      excess: observed - expected,
      pScore: expected > 0 ? observed / expected - 1 : null,
    };
  });
}
