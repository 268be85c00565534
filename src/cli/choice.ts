import { InvalidArgumentError, Option } from "commander";

/** An option that takes one of the API's enum values, written as `YEAR_END` or as `year-end`. */
export function choice(flags: string, description: string, values: readonly string[]): Option {
  return new Option(flags, description).choices(values).argParser((given) => {
    const value = given.toUpperCase().replaceAll("-", "_");
    if (!values.includes(value)) throw new InvalidArgumentError(`The choices are ${values.join(", ")}.`);
    return value;
  });
}
