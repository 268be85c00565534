import type { CauseGroup, CauseList } from "./lists.js";

/** Where ICD-10 leaves numbers unused at a chapter's edge, the chapter takes them, as national versions do. */
const CHAPTERS: readonly (readonly [code: string, name: string, reach?: string])[] = [
  ["A00-B99", "Infectious and parasitic diseases"],
  ["C00-D48", "Neoplasms", "C00-D49"],
  ["D50-D89", "Diseases of the blood and immune disorders", "D50-D99"],
  ["E00-E90", "Endocrine, nutritional and metabolic diseases", "E00-E99"],
  ["F00-F99", "Mental and behavioural disorders"],
  ["G00-G99", "Diseases of the nervous system"],
  ["H00-H59", "Diseases of the eye"],
  ["H60-H95", "Diseases of the ear", "H60-H99"],
  ["I00-I99", "Diseases of the circulatory system"],
  ["J00-J99", "Diseases of the respiratory system"],
  ["K00-K93", "Diseases of the digestive system", "K00-K99"],
  ["L00-L99", "Diseases of the skin"],
  ["M00-M99", "Diseases of the musculoskeletal system"],
  ["N00-N99", "Diseases of the genitourinary system"],
  ["O00-O99", "Pregnancy, childbirth and the puerperium"],
  ["P00-P96", "Perinatal conditions", "P00-P99"],
  ["Q00-Q99", "Congenital malformations"],
  ["R00-R99", "Symptoms and ill-defined causes"],
  ["S00-T98", "Injury and poisoning, by their nature", "S00-T99"],
  ["V01-Y98", "External causes", "V00-Y99"],
  ["Z00-Z99", "Factors influencing health status"],
  ["U00-U99", "Codes for special purposes, such as COVID-19"],
];

export const ICD_CHAPTERS: CauseList = {
  code: "icd10-chapters",
  name: "ICD-10 chapters",
  groups: CHAPTERS.map(([code, name, reach = code]) => ({ code, name, members: [reach] })),
};

/** Torun (2014), appendix A, groups ICD-8 causes; these are the corresponding chapters of ICD-10, and her labels. */
export const TORUN_GROUPS: CauseList = {
  code: "torun",
  name: "Torun's six groups",
  groups: [
    { code: "cardiovascular", name: "Cardiovascular diseases", members: ["I00-I99", "cardiovascular"] },
    { code: "cancer", name: "Cancer and other neoplasms", members: ["C00-D49", "cancer"] },
    { code: "respiratory", name: "Respiratory diseases", members: ["J00-J99", "respiratory"] },
    { code: "infectious", name: "Infectious diseases", members: ["A00-B99", "infectious"] },
    { code: "injury", name: "Injuries", members: ["S00-T99", "V00-Y99", "injury"] },
  ],
};

/** The list whose groups are the data's own causes. */
export const AS_IMPORTED: CauseList = { code: "as-imported", name: "The data's own causes", groups: [] };

export const BUILT_IN_LISTS = [ICD_CHAPTERS, TORUN_GROUPS, AS_IMPORTED];

export const ILL_DEFINED: CauseGroup = {
  code: "ill-defined",
  name: "Ill-defined and unknown causes",
  members: ["R00-R99", "ill-defined", "ill defined", "unknown"],
};

/** The short list of the Human Cause-of-Death Database, from number 1. */
const HCD_SHORT_LIST = [
  "Infectious diseases",
  "Neoplasms",
  "Diseases of the blood",
  "Endocrine, nutritional and metabolic diseases",
  "Mental and behavioural disorders",
  "Diseases of the nervous system and sense organs",
  "Heart diseases",
  "Cerebrovascular diseases",
  "Other circulatory diseases",
  "Acute respiratory diseases",
  "Other respiratory diseases",
  "Diseases of the digestive system",
  "Diseases of the skin and musculoskeletal system",
  "Genitourinary diseases and complications of pregnancy",
  "Perinatal conditions and congenital anomalies",
  "External causes",
];

/** The stored label of one of that database's causes, "7: Heart diseases (HCD)", which also answers to "7". */
export function hcdCause(number: number, list: string): string {
  const name = list === "short" ? HCD_SHORT_LIST.at(number - 1) : undefined;
  return `${number}: ${name ?? `Cause ${number} of the ${list} list`} (HCD)`;
}
