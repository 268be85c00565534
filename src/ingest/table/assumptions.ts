// What the reading of a table takes for granted, for its figures to bear out.
import { quote } from "../../common/names.js";
import { mentionsCause } from "../labels/causes.js";
import { readHeading } from "../labels/headings.js";
import { dimensionNamed } from "../labels/vocabulary.js";
import { LONGEST_LABEL, wordsOf } from "../labels/words.js";
import type { Collector } from "../series/collector.js";
import type { Context } from "./context.js";
import type { Layout } from "./layout.js";

/** Such a title names a cause without being limited to it. */
const ASIDE = /\b(in|ex)clu|\b(except|without|other than|during|among|regist(ry|er)|institute|cent(er|re))\b/i;

export function noteAssumptions(layout: Layout, context: Context, line: number, collector: Collector): void {
  const { dimensions, figures, inferred } = layout;
  if (inferred.includes("AGE") && dimensions.AGE?.holdsFigures) {
    const remedy = `Column ${quote(dimensions.AGE.name)} was taken for the ages. Give the right one the role AGE with columns.`;
    collector.assume({ about: "COLUMN", remedy, line });
  }
  const unclear = figures.find(({ rest }) => rest !== "");
  if (unclear) {
    const remedy = `The heading ${quote(unclear.text)} was not understood in full. Give the columns of figures their roles with columns.`;
    collector.assume({ about: "COLUMN", measure: unclear.measure, remedy, line });
  }
  if (dimensions.CAUSE || layout.across === "CAUSES" || context.cause !== "") return;

  const { captions, sheetName, fileName, constants } = context.source;
  const subjects = captions.filter(({ kind }) => kind === "MEASURE").map(({ text }) => text);
  const named = [...subjects, sheetName, unclear?.text ?? ""].find(
    (text) => text.length < LONGEST_LABEL && mentionsCause(text) && !ASIDE.test(text),
  );
  if (named) collector.namedCause ??= { text: named, line };
  const unexplained = [
    named,
    ...[fileName, ...captions.map(({ text }) => text)].filter(mentionsCause),
    ...(inferred.includes("NAME") ? (dimensions.NAME?.labels ?? []) : []),
    ...constants.filter((label) => readHeading(label).rest !== ""),
    ...subjects.filter(
      (text) => wordsOf(text).some((word) => dimensionNamed(word) === "CAUSE") && !/all.causes?/i.test(text),
    ),
    unclear?.text,
  ].find(Boolean);
  if (!unexplained) return;
  const remedy = `They were taken for all causes, beside ${quote(unexplained)}. Set cause to the cause that they are of, or to "all".`;
  for (const measure of ["DEATHS", "RATE"] as const) collector.assume({ about: "ALL_CAUSES", measure, remedy, line });
  if (mentionsCause(unexplained)) collector.hintedCause ??= unexplained;
}
