/** Keeps every result, so it suits a function of a few labels that come very many times. */
export function memoize<T, Label = string>(read: (label: Label) => T): (label: Label) => T {
  const known = new Map<Label, T>();
  return (label) => {
    let meaning = known.get(label);
    if (meaning === undefined) {
      meaning = read(label);
      known.set(label, meaning);
    }
    return meaning;
  };
}
