let snapshot: Map<string, unknown> | undefined;

/** Looks up a list of names, reading each folder and the catalog once for all of them. */
export function inOneSnapshot<T>(lookUp: () => T): T {
  snapshot = new Map();
  try {
    return lookUp();
  } finally {
    snapshot = undefined;
  }
}

/** Outside a snapshot nothing is kept, since a statement may create what the next one reads. */
export function remembered<T>(key: string, read: () => T): T {
  if (!snapshot) return read();
  if (!snapshot.has(key)) snapshot.set(key, read());
  return snapshot.get(key) as T;
}
