import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { Law, LawEstimator, LawFiguresFragment } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { rateAxis, xAxis } from "../charts/axes.js";
import { Chart, NARROW } from "../charts/chart.js";
import { INK, seriesColour } from "../charts/colours.js";
import { SeriesName } from "../charts/legend.js";
import { endLabels, endMargin, tip } from "../charts/marks.js";
import { type Subject, WithSubject } from "../subject/subject.js";
import { type Choice, useChoice } from "../ui/address.js";
import { Select } from "../ui/controls.js";
import { fixed, fourDigits, oneDecimal, sentences, span } from "../ui/format.js";
import { nameOf } from "../ui/names.js";
import { attributed } from "../ui/notices.js";
import { Panel, type Result } from "../ui/panel.js";
import { type Column, tableOf } from "../ui/table.js";

const LAW_RANKING = graphql(`
  query LawRanking($population: String!, $sex: Sex!, $year: Int!, $laws: [Law!]!, $fromAge: Int!, $estimator: LawEstimator!) {
    population(code: $population) {
      mortality(sex: $sex) {
        lawRanking(year: $year, laws: $laws, ages: { from: $fromAge }, estimator: $estimator) { ...LawFigures }
      }
    }
  }

  fragment LawFigures on LawFit {
    law
    formula
    estimator
    parameters { name value }
    aic
    bic
    ages
    observed
    fitted
    warnings { code message }
  }
`);

/** The laws to fit. Their order here fixes their colours. */
const LAWS: Law[] = ["KANNISTO", "GOMPERTZ", "PERKS", "MAKEHAM", "BEARD", "WEIBULL"];
const colourOf = (law: Law): string => seriesColour(LAWS.indexOf(law));

const FIRST_AGES = [40, 50, 60, 70, 80, 85];
const USUAL_FIRST_AGE = 60;
/** One more than Perks's law has parameters. */
const FEWEST_INTERVALS = 5;

/** The estimators that need no counts. Plain least squares comes last, as it fits only the oldest ages well. */
const RATE_ESTIMATORS: readonly LawEstimator[] = ["LOG_LEAST_SQUARES", "LEAST_SQUARES"];

/** Only ages that the data has, with enough above them to fit every law. */
function useFirstAge({ ages }: Subject): Choice<number> {
  const usable = ages
    .slice(0, -FEWEST_INTERVALS)
    .filter((age, i) => FIRST_AGES.includes(age) || (i === 0 && age > FIRST_AGES[0]));
  const values = usable.length > 0 ? usable : FIRST_AGES;
  return useChoice(
    "from",
    values,
    values.findLast((age) => age <= USUAL_FIRST_AGE),
  );
}

export function LawsView(): ReactNode {
  return <WithSubject>{(subject) => <Laws subject={subject} />}</WithSubject>;
}

function Laws({ subject }: { subject: Subject }): ReactNode {
  const { population, sex, year } = subject;
  const fromAge = useFirstAge(subject);
  const estimator = useChoice<LawEstimator>(
    "estimator",
    subject.hasCounts ? ["POISSON", ...RATE_ESTIMATORS] : RATE_ESTIMATORS,
  );
  const query = useAnswer(LAW_RANKING, {
    population,
    sex,
    year,
    laws: LAWS,
    fromAge: fromAge.value,
    estimator: estimator.value,
  });
  const fits = query.data?.population?.mortality?.lawRanking;
  const subtitle = `${subject.label}, ${year}`;
  return (
    <>
      <Panel
        title="Laws of old-age mortality"
        subtitle={subtitle}
        query={query}
        controls={
          <>
            <Select label="From age" {...fromAge} />
            <Select label="Estimator" {...estimator} name={nameOf} />
          </>
        }
      >
        {() => (fits?.length ? curvesOf(fits) : null)}
      </Panel>
      {fits && fits.length > 0 && (
        <Panel title="The laws, ranked" subtitle={subtitle} query={query}>
          {() => rankingOf(fits)}
        </Panel>
      )}
    </>
  );
}

function curvesOf(fits: readonly LawFiguresFragment[]): Result {
  const [{ ages, observed, estimator }] = fits;
  const dots = ages.map((age, i) => ({ age, rate: observed[i] })).filter(({ rate }) => rate > 0);
  const laws = fits.map(({ law, fitted }) => ({ name: nameOf(law), colour: colourOf(law), fitted }));
  const ends = laws.map(({ name, colour, fitted }) => ({
    x: Math.max(...ages),
    y: fitted[ages.length - 1],
    text: name,
    colour,
  }));
  const columns = [{ name: "Observed", fitted: observed }, ...laws].map(
    ({ name, fitted }): Column<number> => ({
      label: name,
      hint: "per person-year",
      value: (i) => fitted[i],
      format: fixed(5),
    }),
  );
  return {
    chart: (
      <Chart
        label="Observed death rates at old ages, with the curve of each law"
        options={(width) => ({
          height: width < NARROW ? 340 : 420,
          marginRight: endMargin(ends),
          x: xAxis("Age (years)"),
          y: { type: "log" },
          marks: [
            rateAxis([...dots.map(({ rate }) => rate), ...laws.flatMap(({ fitted }) => fitted)]),
            laws
              .map(({ colour, fitted }, rank) =>
                Plot.lineY(fitted, { x: ages, stroke: colour, strokeWidth: rank === 0 ? 2.5 : 1.25 }),
              )
              .toReversed(),
            Plot.dot(dots, { x: "age", y: "rate", fill: INK, r: width < NARROW ? 2 : 2.75 }),
            endLabels(ends),
            tip(
              dots,
              (dot) => dot.age,
              (dot) => dot.rate,
              ({ age, rate }) => `Age ${age}\nObserved: ${fourDigits(1000 * rate)} per 1,000`,
            ),
          ],
        })}
      />
    ),
    table: tableOf([...ages.keys()], [{ label: "Age", value: (i) => ages[i] }, ...columns]),
    method: sentences(
      "Dots are the observed rates, and the thick line is the best law.",
      ages[1] - ages[0] > 1 && "Each age group is shown at its first age.",
      `Fitted to ages ${span(ages)}. Estimator: ${nameOf(estimator)}.`,
    ),
  };
}

function rankingOf(fits: readonly LawFiguresFragment[]): Result {
  return {
    table: tableOf(fits, [
      { label: "Rank", value: (fit) => fits.indexOf(fit) + 1 },
      {
        label: "Law",
        value: (fit) => nameOf(fit.law),
        show: ({ law }) => <SeriesName name={nameOf(law)} colour={colourOf(law)} shape="line" />,
      },
      { label: "AIC", value: (fit) => fit.aic, format: oneDecimal },
      { label: "Behind the best", value: (fit) => fit.aic - fits[0].aic, format: oneDecimal },
      { label: "BIC", value: (fit) => fit.bic, format: oneDecimal },
      {
        label: "Formula and parameters",
        value: ({ formula, parameters }) =>
          [formula, ...parameters.map(({ name, value }) => `${name} = ${value}`)].join("; "),
        show: ({ formula, parameters }) => (
          <span className="unbroken">
            <code>{formula}</code>
            <small>{parameters.map(({ name, value }) => `${name} = ${fourDigits(value)}`).join(", ")}</small>
          </span>
        ),
      },
    ]),
    method:
      "Ranked by Akaike's criterion (AIC), lowest first. Laws within about 2 of the best fit the data equally well. In the formulas, z is the age.",
    warnings: attributed(fits.map(({ law, warnings }) => ({ name: nameOf(law), warnings }))),
  };
}
