/** An object with exactly one of the given fields: the twin of GraphQL's `@oneOf`. */
export type OneOf<Choices> = {
  [Kind in keyof Choices]: Pick<Choices, Kind> & { readonly [Other in Exclude<keyof Choices, Kind>]?: undefined };
}[keyof Choices];
