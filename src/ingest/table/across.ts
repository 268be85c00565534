import { mentionsCause, namesCause } from "../labels/causes.js";
import { readHeading, saysAnything } from "../labels/headings.js";
import { type Dimension, dimensionNamed } from "../labels/vocabulary.js";
import { fold, wordsOf } from "../labels/words.js";
import type { FileOptions } from "../source.js";
import { type Dimensions, isAside } from "./dimensions.js";
import { spanningHeadings } from "./spanning.js";
import type { Column } from "./survey.js";

/** "by age and sex", or GENESIS's list after a colon. */
const BY = /\b(by|nach|par|por) .*|^.* gore\b|: [^:]*,.*/;

/** What a title says that its figures are divided by. */
export function dimensionsIn(title: string): Dimension[] {
  const words = wordsOf(BY.exec(fold(title))?.[0] ?? "").filter((word) => word !== "place");
  return words.flatMap((word) => dimensionNamed(word) ?? []);
}

/** What the headings that are not understood stand for, where they or the title show it. */
export function acrossShown(
  all: readonly Column[],
  free: readonly Column[],
  { CODE, NAME, CAUSE }: Dimensions,
  title: string,
): FileOptions["across"] {
  const spanning = spanningHeadings(all);
  const filled = free.filter((column) => column.holdsFigures && column.labels.length > 0 && !isAside(column));
  if (filled.some((column) => column.mapping)) return undefined;
  const headed = filled.map(({ index }) => spanning[index]).filter((headings) => headings.length > 0);
  const isUnknown = (heading: string): boolean => readHeading(heading).rest !== "";
  const unknown = new Set(headed.flat().filter(isUnknown));
  const isBesidePlace = ({ headings }: Column): boolean =>
    headings.some((cell, row) => unknown.has(cell) && dimensionNamed(all[0].headings[row]) === "NAME");
  if (unknown.size < (filled.some(isBesidePlace) ? 1 : 2)) return undefined;
  if (!CAUSE && ([...unknown].some(namesCause) || [...unknown].filter(mentionsCause).length > 1)) return "CAUSES";

  // Beside a plain "Deaths", the others are as likely to be its shares or bounds.
  const isLabel = (heading: string): boolean => {
    const { rest, whole, ...said } = readHeading(heading);
    return (rest !== "" || whole === "TOTAL") && !saysAnything({ ...said, rest });
  };
  if (!headed.every((headings) => headings.some(isLabel))) return undefined;
  const named = [...dimensionsIn(title), ...all.flatMap(({ headings }) => headings.slice(0, -1)).map(dimensionNamed)];
  if (!CAUSE && named.includes("CAUSE")) return named.includes("NAME") && !(CODE ?? NAME) ? undefined : "CAUSES";
  return !(CODE ?? NAME) && named.includes("NAME") ? "POPULATIONS" : undefined;
}
