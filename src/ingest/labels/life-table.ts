// The functions of a life table, by their symbols and by their names.
import { fold, LONGEST_LABEL } from "./words.js";

export const TABLE_FUNCTIONS = ["qx", "px", "lx", "dx", "Lx", "Tx", "ex", "ax"] as const;
export type TableFunction = (typeof TABLE_FUNCTIONS)[number];

/** "qx", "nqx", "5qx", "q(x)", "n q x" or "q(x,n)", wherever it stands in a label. */
const SYMBOL = /(?<![\p{L}\d])[n15]? ?([qpldLTeaQ])(?:[ _]?x|X| ?\( ?x(?:, ?n)? ?\))(?![\p{L}\d])/u;
/** Figures about a function, and not of it. */
const MARGIN = /margin|error|\b(lower|upper|sd|ci|variance|m\.e)\b/i;
const BY_LETTER: Readonly<Record<string, TableFunction>> = {
  q: "qx",
  Q: "qx",
  p: "px",
  l: "lx",
  d: "dx",
  L: "Lx",
  T: "Tx",
  e: "ex",
  a: "ax",
};
/** In order of precedence, since "years lived by survivors" is not of survivors. */
const NAMES = (
  [
    [
      "ex",
      `life.?expectanc|expectation of life|lifexp|yaşam süresi|yaşam beklentisi|lebenserwartung|espérance de vie|esperanza de vida
      |speranza di vita|esperança de vida|expectativa de vida|levensverwachting|livslängd|middellevetid|forventet .*levetid
      |forventet .*levealder|elinajanodote|trwanie życia|naděje dožití|продолжительность.* жизни|기대여명|平均余命|预期寿命|平均餘命`,
    ],
    [
      "Tx",
      "totpylived|total (number of )?(person|life).years|(person|life).years lived (above|after|beyond)|총생존년수",
    ],
    [
      "Lx",
      "pylived|(person|life).years lived|stationary population|población estacionaria|anni vissuti|정지인구|定常人口",
    ],
    [
      "px",
      "probsurv|probabilit\\w+ of surviv|survival probabilit|überlebenswahrscheinlichkeit|probabilité de survie|生存率",
    ],
    [
      "qx",
      `probdeath|probabilit\\w+ of (dying|death)|(death|mortality) probabilit|proportion dying|ölüm olasılı|ölme olasılı
      |sterbewahrscheinlichkeit|quotients? de mortalité|probabilités? de décès|probabilidad(es)? de (muerte|morir|morte)
      |riesgo de muerte|probabilità di morte|sterftekans|dödsrisk|dødshyppighed|dødssannsynlighet|kuolemanvaara
      |prawdopodobieństwo zgonu|pravděpodobnost úmrtí|вероятность (смерти|умереть)|사망확률|死亡確率|死亡概率|死亡機率`,
    ],
    [
      "lx",
      `survivors|number (of persons )?(surviving|left alive|alive)|hayatta kalan|überlebende|survivants|supervivientes
      |sopravviventi|sobreviventes|kvarlevande|overlevende|elossa olevat|dożywających|доживающих|생존자|生存数`,
    ],
    ["dx", "numberdying|number dying"],
  ] as const
).map(([name, words]) => {
  const plain = words
    .replace(/\s*\n\s*/g, "")
    .split(/(\\w)/)
    .map((piece) => piece.replace(/\P{ASCII}+/gu, fold));
  return [name, new RegExp(plain.join(""))] as const;
});

/** The function that a heading, a row's label or a title names. */
export function tableFunctionIn(label: string): TableFunction | undefined {
  if (label.length > 2 * LONGEST_LABEL || MARGIN.test(label)) return undefined;
  const letter = SYMBOL.exec(label.normalize("NFKC"))?.[1];
  // "ex" is also short for "excluding".
  if (letter && !/\bex[ .-]+\p{L}{3}(?<!mal|fem|men|wom|tot)/u.test(label)) return BY_LETTER[letter];
  const text = fold(label.replace(/(?<=\p{L})-\s*(?=\p{Ll})/gu, ""));
  return NAMES.find(([, pattern]) => pattern.test(text) || pattern.test(fold(label)))?.[0];
}

/** Whether the rates follow from this function alone. */
export function givesRates(name: TableFunction | undefined): boolean {
  return name === "qx" || name === "px" || name === "lx";
}
