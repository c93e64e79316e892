/** An inclusive range of versions. */
export interface VersionRange {
  readonly oldest: number;
  readonly newest: number;
}

/** What a release of Spark runs on. */
export interface SparkRelease {
  readonly name: string;
  readonly java: VersionRange;
  /** Minor versions of Python 3. */
  readonly python: VersionRange;
}

/** Java 21 starts it, but then its Arrow library fails; Python 3.14 breaks its pickler. */
export const SPARK_3: SparkRelease = {
  name: 'Spark 3',
  java: { oldest: 8, newest: 17 },
  python: { oldest: 8, newest: 13 },
};

/** Open-ended, because later releases of Spark 4 go on adding versions. */
export const SPARK_4: SparkRelease = {
  name: 'Spark 4',
  java: { oldest: 17, newest: Infinity },
  python: { oldest: 9, newest: Infinity },
};

export function isInRange({ oldest, newest }: VersionRange, version: number): boolean {
  return version >= oldest && version <= newest;
}

/** For example "3.8 to 3.13", with the prefix "3.". */
export function describeRange({ oldest, newest }: VersionRange, prefix = ''): string {
  return `${prefix}${oldest} ${newest === Infinity ? 'or later' : `to ${prefix}${newest}`}`;
}
