// Caches lookups.

let cache: Map<string, unknown> | undefined;

/** Looks up a list of names, reading each folder and the catalog once for all of them. */
export function withLookupCache<T>(lookUp: () => T): T {
  cache = new Map();
  try {
    return lookUp();
  } finally {
    cache = undefined;
  }
}

/**
 * Only `withLookupCache` turns caching on, since a statement may create what the next one reads.
 */
export function cached<T>(key: string, read: () => T): T {
  NOT_TINY: if (cache) {
    if (!cache.has(key)) cache.set(key, read());
    return cache.get(key) as T;
  }
  return read();
}
