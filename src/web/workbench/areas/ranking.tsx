import type { ReactNode } from "react";
import { Link } from "wouter";
import { graphql } from "../../generated/gql.js";
import type { Indicator, RankingQueryVariables } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { MEASURES, type Measure, type MeasureKey, scaled, titleOf } from "../charts/measures.js";
import { yearColumns } from "../charts/series-table.js";
import { PoolSelect, usePooling } from "../explore/pooling.js";
import { useAge } from "../subject/coverage.js";
import { CreditLine } from "../subject/credit.js";
import { MeasureSelect } from "../subject/measure-select.js";
import type { Subject } from "../subject/subject.js";
import { addressOf, useChoice } from "../ui/address.js";
import { Select } from "../ui/controls.js";
import { listed, sentences } from "../ui/format.js";
import { ownNotices } from "../ui/notices.js";
import { Panel } from "../ui/panel.js";
import { Empty } from "../ui/states.js";
import { tableOf } from "../ui/table.js";
import { AreaMap } from "./map.js";
import { RegionRanking } from "./region-ranking.js";
import type { Shapes } from "./shapes.js";

const RANKING = graphql(`
  query Ranking($codes: [String!], $parent: String, $level: String, $sex: Sex!, $year: Int!, $measure: Indicator, $options: LifeTableOptions) {
    ranking(codes: $codes, parent: $parent, level: $level, sex: $sex, year: $year, measure: $measure, options: $options, first: 20000) {
      description
      rows { rank value parentValue againstParent interval { lower upper } population { code name } }
      omitted { code population { name } reason { message } }
      warnings { code message }
    }
  }
`);

const SMOOTHING = { none: "None", TOPALS: "TOPALS", SHRINKAGE: "Shrinkage" };
const AGAINST = { HIGHER: "Higher", LOWER: "Lower", SIMILAR: "Similar" };
const NAMES_ON_SHOW = 12;
/** A longer ranking is shown only as a table. */
const MOST_DRAWN = 150;

interface RankingProps {
  /** What the areas are, such as "Regions". */
  readonly kind: string;
  readonly label: string;
  /** The name of the population that they are part of. */
  readonly whole?: string;
  readonly areas: Pick<RankingQueryVariables, "codes" | "parent" | "level">;
  readonly subject: Pick<Subject, "sex" | "year" | "years" | "ages" | "hasCounts">;
  /** Without it, the ranking stands alone. */
  readonly shapes?: Shapes;
}

/** Areas in order of a measure, beside their map. */
export function RankingPanels({ kind, label, whole, areas, subject, shapes }: RankingProps): ReactNode {
  const { sex, year } = subject;
  const key = useChoice<MeasureKey>("measure", ["lifeExpectancy", "standardisedRate", "deathRate"]);
  const age = useAge(subject);
  const pooling = usePooling(subject);
  const smoothing = useChoice<keyof typeof SMOOTHING>(
    "smoothing",
    subject.hasCounts ? ["none", "TOPALS", "SHRINKAGE"] : ["none"],
  );
  const measure: Measure = MEASURES[key.value];
  const query = useAnswer(RANKING, {
    ...areas,
    sex,
    year,
    measure: { [key.value]: measure.hasAge ? { age: age.value } : {} } as unknown as Indicator,
    options: {
      poolYears: pooling.value,
      smoothing: smoothing.value === "none" ? undefined : { method: smoothing.value },
    },
  });
  const ranking = query.data?.ranking;
  const rows = (ranking?.rows ?? []).map((row) => ({
    ...scaled(row, measure.scale),
    ...row.population,
    year,
    href: addressOf("/", { population: row.population.code, sex, year }),
  }));
  const parentValue = ranking?.rows.at(0)?.parentValue;
  const isOfOneParent = ranking?.rows.every((row) => row.parentValue === parentValue);
  const reference =
    whole && isOfOneParent && parentValue != null ? { name: whole, value: parentValue * measure.scale } : undefined;
  const title = titleOf(measure, age.value);
  const subtitle = `${label}, ${pooling.period}`;
  const table = tableOf(rows, [
    { label: "Name", value: (row) => row.name, show: (row) => <Link href={row.href}>{row.name}</Link> },
    ...yearColumns(measure.name, measure.unit, measure.formats.full),
    { label: "Against its parent", value: (row) => row.againstParent && AGAINST[row.againstParent] },
  ]);
  const intervals = rows.some((row) => row.interval)
    ? "Lines are 95% confidence intervals: where they overlap much, the order may be chance."
    : "These have rates without counts, which give no confidence intervals.";
  const omitted = ranking?.omitted ?? [];
  const leftOut = `Left out: ${listed(
    omitted.map((each) => each.population?.name ?? each.code),
    NAMES_ON_SHOW,
  )}. ${omitted.at(0)?.reason.message}`;
  const warnings = ranking?.warnings;
  const undrawn = rows.filter(({ code }) => !shapes?.byCode.has(code)).map(({ name }) => name);
  const empty = (
    <Empty title={`None of them has this figure for ${pooling.period}`}>{omitted.at(0)?.reason.message}</Empty>
  );

  return (
    <>
      <div className="toolbar">
        <MeasureSelect {...key} />
        {measure.hasAge && <Select label="At age" {...age} />}
        <PoolSelect {...pooling} />
        {subject.hasCounts && <Select label="Small areas" {...smoothing} name={(each) => SMOOTHING[each]} />}
      </div>
      <div className={shapes?.isWorld ? "stack" : "beside"}>
        {shapes && undrawn.length < rows.length && (
          <Panel title={`Map: ${title.toLowerCase()}`} subtitle={subtitle} query={query}>
            {() => ({
              chart: <AreaMap areas={rows} shapes={shapes} measure={measure} />,
              table,
              method:
                "Each colour holds about as many areas, so the scale changes with the year. A click opens an area.",
              gaps: ownNotices(undrawn.length > 0 && `No boundary: ${listed(undrawn, NAMES_ON_SHOW)}.`),
              warnings,
            })}
          </Panel>
        )}
        <Panel title={`${kind} by ${title.toLowerCase()}`} subtitle={subtitle} query={query} empty={empty}>
          {() => ({
            chart:
              rows.length <= MOST_DRAWN ? (
                <RegionRanking regions={rows} whole={reference} measure={measure} />
              ) : undefined,
            table,
            method: sentences(ranking?.description, measure.note, intervals),
            warnings,
            gaps: omitted.length > 0 ? ownNotices(leftOut) : undefined,
          })}
        </Panel>
      </div>
      {shapes && <CreditLine label="Boundaries" credits={shapes.credits} />}
    </>
  );
}
