import type { ReactNode } from "react";
import { useAnswer } from "../api/hooks.js";
import type { YearPoint } from "../charts/fan.js";
import { MEASURES, scaled, titleOf } from "../charts/measures.js";
import { compact, type Format, sentences, threeDigits } from "../ui/format.js";
import { SEX_NAMES } from "../ui/names.js";
import { inPageWords } from "../ui/page-words.js";
import { Panel } from "../ui/panel.js";
import { Stamp } from "../ui/stamp.js";
import { tableOf } from "../ui/table.js";
import { labelsOf } from "./compared.js";
import { ComparedCredit } from "./compared-credit.js";
import { type ComparedMeasure, ComparedPanels, useComparison } from "./compared-panels.js";
import { SCENARIO_DETAILS } from "./details.js";
import { ProjectionPanels, useProjections } from "./projection-panels.js";
import { type ChosenScenarios, WithScenarios } from "./with-scenarios.js";

const TODAY = new Date().toLocaleDateString("en-GB", { dateStyle: "long" });

export function ReportView(): ReactNode {
  return <WithScenarios>{(chosen) => <Report {...chosen} />}</WithScenarios>;
}

/** A comparison, or one scenario, laid out to be printed. */
function Report({ compared, age, measure, controls }: ChosenScenarios): ReactNode {
  const details = useAnswer(SCENARIO_DETAILS, compared);
  const scenarios = details.data?.comparison?.scenarios ?? [];
  const labels = labelsOf(scenarios);
  const populations = [...new Set(scenarios.map(({ population }) => population.name))];
  const assumed = ({ mortality, appliedAdjustments }: (typeof scenarios)[number]): string =>
    sentences(
      mortality && "description" in mortality ? mortality.description : "Observed years.",
      ...(appliedAdjustments ?? []).map(({ description }) => description),
    );
  const rows = scenarios.map((scenario, i) => ({ ...scenario, label: labels[i] }));
  return (
    <>
      <div className="toolbar">
        {controls}
        <button type="button" className="primary" onClick={() => print()}>
          Print, or save as PDF
        </button>
      </div>
      <div className="card report">
        <div>
          <h2>Mortality scenarios for {populations.join(" and ")}</h2>
          <p className="hint">
            {SEX_NAMES[compared.sex]}. Made with Graunt on {TODAY}.
          </p>
        </div>
        <Findings {...compared} age={age} measure={measure} />
      </div>
      <ComparedPanels {...compared} age={age} measure={measure} />
      <ProjectionPanels {...compared} />
      <Panel title="Assumptions and versions" query={details}>
        {() => ({
          table: tableOf(rows, [
            { label: "Scenario", value: (row) => row.label },
            {
              label: "Assumes",
              value: assumed,
              show: (row) => <div className="prose">{inPageWords(assumed(row))}</div>,
            },
            { label: "Version", value: (row) => row.version },
            {
              label: "Data",
              value: ({ population, stale }) =>
                `${population.name}, revision ${population.revision}${stale ? ", since changed" : ""}`,
            },
            { label: "Saved", value: (row) => row.createdAt, show: (row) => <Stamp {...row} /> },
          ]),
          method: "A version is pinned to its data and its methods, so these figures can be had again.",
        })}
      </Panel>
      <ComparedCredit {...compared} />
    </>
  );
}

/** A finding in words for each scenario. It shares the panels' queries, and so sends no request of its own. */
function Findings({ age, measure: key, ...compared }: ComparedMeasure): ReactNode {
  const comparison = useComparison({ ...compared, age, measure: key });
  const { query: projected, pension } = useProjections(compared);
  if (comparison.isLoading) return null;
  const { scenarios = [], [key]: series } = comparison.data?.comparison ?? {};
  const measure = MEASURES[key];
  const labels = labelsOf(scenarios);
  const projections = projected.isLoading ? [] : (projected.data?.comparison?.projections ?? []);
  const stated = (point: YearPoint, format: Format): string =>
    `${format(point.value ?? NaN)}${point.interval ? ` (95%: ${format(point.interval.lower)} to ${format(point.interval.upper)})` : ""}`;

  return series?.map(({ values, differences }, i) => {
    const point = (i === 0 ? values : differences).findLast(({ value }) => value != null);
    if (!point) return null;
    const what = `${titleOf(measure, age).toLowerCase()} in ${point.year}`;
    const figure = stated(scaled(point, measure.scale), measure.formats[i === 0 ? "short" : "difference"]);
    const [deaths, cost] = [projections.at(i)?.deathsAvoided?.at(-1), projections.at(i)?.extraCost?.presentValue];
    return (
      <p key={i} className="finding">
        {i === 0
          ? `Under “${labels[i]}”, ${what} is ${figure} ${measure.unit}.`
          : sentences(
              `Under “${labels[i]}”, ${what} differs from that under “${labels[0]}” by ${figure} ${measure.unit}.`,
              deaths?.value != null &&
                `By ${deaths.year} there are ${threeDigits(Math.abs(deaths.value))} ${deaths.value < 0 ? "more" : "fewer"} deaths among those alive at the start.`,
              cost?.value != null &&
                `A pension of ${pension}, costs ${compact(Math.abs(cost.value))} ${cost.value < 0 ? "less" : "more"}.`,
            )}
      </p>
    );
  });
}
