/** Up to `size` records, starting after the one with the given key. */
export interface PageRequest<Key> {
  readonly size: number;
  readonly after?: Key;
}
