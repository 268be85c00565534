const ITEM = "graunt.key";

/** The key lasts as long as the browser's tab, and passes to the GraphiQL tabs opened from it. */
export function storedKey(): string | null {
  return sessionStorage.getItem(ITEM);
}

export function storeKey(key: string | null): void {
  if (key === null) sessionStorage.removeItem(ITEM);
  else sessionStorage.setItem(ITEM, key);
}
