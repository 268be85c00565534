// A query for each field that takes arguments, made from the schema. The tests run each one, and `npm run bench limits`
// holds it to the limits. Give a new field the arguments that make it work hardest; without any it gets placeholders.
import { getNamedType, getNullableType, isEnumType, isInputObjectType, isListType, isRequiredArgument } from "graphql";
import { along, fieldsOf, shortestPath } from "./schema-walk.js";

export const SAMPLE = "SAMPLE";
const YEARS = Array.from({ length: 12 }, (_, t) => 2000 + t);
const AGES = [0, 1, ...Array.from({ length: 17 }, (_, i) => 5 + 5 * i)];
const rateAt = (age) => 0.004 / (1 + age) ** 2 + 0.0001 * Math.exp(0.085 * age);

/** The slowest way to make a table. */
const OPTIONS = "{ closureLaw: { law: HELIGMAN_POLLARD, fromAge: 80 } }";
const stored = (year) => `{ stored: { population: "${SAMPLE}", sex: MALE, year: ${year}, options: ${OPTIONS} } }`;

/** Arguments, by `Type.field.argument`, or else by their type, or else by their name. */
const ARGUMENTS = {
  "Query.population.code": `"${SAMPLE}"`,
  "Query.decomposition.from": stored(2000),
  "Query.decomposition.to": stored(2009),
  "Query.comparison.others": '[{ name: "lower" }]',
  "Query.job.id": 1,
  "Query.import.id": 1,
  "DecrementTable.reduced.causes": '[{ code: "A00" }]',
  "CauseDecrement.lifeExpectancyGain.reduction": 0.5,
  "CauseDecrement.reduced.reduction": 0.5,
  "ObservedMortality.lawRanking.options": "{}",
  "Query.ranking.measure": "{ lifeExpectancy: { age: 65 } }",
  "Query.populationTrends.measure": "{ lifeExpectancy: { age: 65 } }",
  "ObservedMortality.excessDeaths.years": "{ from: 2009 }",
  "ObservedMortality.mortalityRatio.standard": `"${SAMPLE}"`,
  Partner: "{ age: 60, sex: MALE }",
  PensionTerms: "{ age: 65, benefit: 1 }",
  Prevalence: "{ ages: [0, 65], values: [0.1, 0.4], sampleSizes: [500, 500] }",
  AgeTrendSpec: "{ to: 2030 }",
  AnnuityTerms: "{ age: 65, interest: 0.02 }",
  BacktestSpec: "{ methods: [{}], horizon: 2, origins: [2009] }",
  BrassSpec: "{ level: { lifeExpectancy: 70 } }",
  ForecastSpec: "{ to: 2120, origin: 2009, paths: 200 }",
  InfantMortalityInput: `{ date: "2003-01-01", surveys: [
    { date: "2000-01-01", bothSexes: 0.03, female: 0.027, male: 0.033 },
    { date: "2005-01-01", bothSexes: 0.02, female: 0.018, male: 0.022 } ] }`,
  InsuranceTerms: "{ age: 40, interest: 0.02 }",
  LifeTableInput: `{ ages: [${AGES.join()}], mx: [${AGES.map(rateAt).join()}], options: ${OPTIONS} }`,
  LifeTableOptions: OPTIONS,
  ModelLifeTableInput: "{ sex: MALE, level: { lifeExpectancy: 60 } }",
  ModelSpec: "{ family: LEE_CARTER }",
  ScenarioDefinition: `{ population: "${SAMPLE}", forecast: { to: 2100 }, adjustments: [{ scale: { factor: 0.9 } }] }`,
  ScenarioRef: '{ name: "base" }',
  age: 65,
  ages: "{ from: 40, to: 64 }",
  birthYear: 2000,
  code: '"A00"',
  law: "GOMPERTZ",
  name: '"lower"',
  probabilities: "[0.1, 0.9]",
  remaining: 15,
  sex: "MALE",
  share: 0.5,
  until: 70,
  year: 2010,
};

/** Calls that take the place of the usual ones on the way to a type. */
const WAYS_TO = { AdjustedMortality: { "Query.scenario": 'scenario(name: "observed")' } };

/** `{ name, query }` for each field. The query calls it so many `times`, and `withFields` asks for all that it gives. */
export function callsOfEveryField(schema, { times = 1, withFields = false } = {}) {
  const fields = fieldsOf(schema).filter(({ type }) => type !== schema.getMutationType());
  return fields
    .filter(({ type, field }) => field.args.length > 0 && !type.name.startsWith("__"))
    .map((each) => {
      const [target] = each.targets;
      const inner = fields.filter(
        ({ type, field }) => withFields && type === target && !field.args.some(isRequiredArgument),
      );
      const selection = target ? `{ __typename ${inner.map((step) => along([step])).join(" ")} }` : "";
      const calls = Array.from({ length: times }, (_, i) => `called${i}: ${call(each)} ${target ? "{ ...all }" : ""}`);
      const path = shortestPath(fields, schema.getQueryType(), each.type);
      const leadIn = (step) => WAYS_TO[each.type.name]?.[step.name] ?? call(step);
      const query = `{ ${along(path, `... on ${each.type.name} { ${calls.join(" ")} }`, leadIn)} }`;
      return { name: each.name, query: target ? `${query} fragment all on ${target.name} ${selection}` : query };
    });
}

function call({ name, field }) {
  const given = field.args.flatMap((parameter) => {
    const type = getNamedType(parameter.type);
    const value =
      ARGUMENTS[`${name}.${parameter.name}`] ??
      (isInputObjectType(type) ? ARGUMENTS[type.name] : undefined) ??
      (isRequiredArgument(parameter) ? valueOf(parameter) : undefined);
    return value === undefined ? [] : `${parameter.name}: ${value}`;
  });
  return given.length > 0 ? `${field.name}(${given.join(", ")})` : field.name;
}

/** For an argument, or a field of an input, that must be given. */
function valueOf({ name, type }) {
  const named = getNamedType(type);
  const value = ARGUMENTS[named.name] ?? ARGUMENTS[name];
  if (value !== undefined) return value;
  if (isListType(getNullableType(type))) return "[]";
  if (isEnumType(named)) return named.getValues()[0].name;
  if (!isInputObjectType(named)) return { String: `"${SAMPLE}"`, Boolean: true }[named.name] ?? 1;
  const fields = Object.values(named.getFields());
  const given = named.isOneOf ? fields.slice(0, 1) : fields.filter(isRequiredArgument);
  return `{ ${given.map((field) => `${field.name}: ${valueOf(field)}`).join(", ")} }`;
}

/** Five-year groups for men. `cells` are a row's values of the `columns`, and `share` scales its deaths. */
export function groupedCsv(columns, rows) {
  const lines = rows.flatMap(({ cells, share = 1 }) =>
    AGES.map((age) => `${cells},male,${age === 85 ? "85+" : age},${(share * 1e5 * rateAt(age)).toFixed(3)},100000`),
  );
  return [`${columns},sex,age,deaths,exposure`, ...lines].join("\n");
}

/** What the queries ask about: a population with so many causes, three scenarios and a job. */
export async function storeSample(query, causeCount) {
  const codeOf = (i) => `${"ACDEGIJKMNQVWXY"[Math.floor(i / 100)]}${`${i % 100}`.padStart(2, "0")}`;
  const rows = YEARS.flatMap((year, t) =>
    Array.from({ length: causeCount }, (_, i) => ({
      cells: `${SAMPLE},${codeOf(i)},${year}`,
      share: (0.98 ** t + 0.003 * (t % 3)) / causeCount,
    })),
  );
  const scenario = (name, factor) => `${name}: scenarioCreate(input: { name: "${name}", population: "${SAMPLE}",
    forecast: { to: 2120, origin: 2009, paths: 200 }, adjustments: [{ scale: { factor: ${factor} } }] }) { userErrors { message } }`;
  const answer = await query(
    `mutation ($text: String!) {
      importCreate(input: { files: [{ name: "sample.csv", text: $text }] }) { userErrors { message } }
      ${scenario("base", 1)} ${scenario("lower", 0.9)}
      observed: scenarioCreate(input: { name: "observed", population: "${SAMPLE}",
        adjustments: [{ scale: { factor: 0.9 } }] }) { userErrors { message } }
      jobCreate(input: { refreshScenarios: {} }) { userErrors { message } } }`,
    { text: groupedCsv("population,cause,year", rows) },
  );
  const [fault] = Object.values(answer).flatMap((payload) => payload.userErrors);
  if (fault) throw new Error(fault.message);
}
