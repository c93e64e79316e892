/** The larger arguments and results of `Operations`, as they travel in JSON. */
import type { DataType } from '../../codegen/types/data-type.js';
import type { Matches } from '../../codegen/types/sample.js';
import type { SparkStruct } from '../../codegen/types/spark-schema.js';
import type { FileFormat } from './file-format.js';

/** The values that settings really have in a session. */
export type SettingValues = Readonly<Record<string, string | null>>;

/** Some files, with the options of their reader in lower case. */
export interface Files {
  readonly format: FileFormat;
  readonly path: string | readonly string[];
  readonly options: Readonly<Record<string, string>>;
}

/** The columns to read from some files. */
export interface FileSchema {
  readonly schema: object;
  /** What reading every row showed that the head of a file may not. Only the driver looks inside. */
  readonly findings?: object;
}

/** A table of the catalog, or `delta` and a folder, as it is now or as it was. */
export interface TableVersion {
  readonly name: readonly string[];
  readonly version?: string | undefined;
  /** In milliseconds since 1970. */
  readonly timestamp?: number | undefined;
}

/** The columns that the user stated for a source, and what errors call it. */
export interface StatedColumns {
  readonly schema: object | null;
  readonly label: string;
}

/** Rows in a database. `connection` names the upload that holds its URL and password. */
export interface JdbcRows {
  readonly connection: string;
  readonly table: readonly string[] | null;
  readonly query: string | null;
  readonly partition_by: { readonly column: string; readonly partitions: number } | null;
}

/** Rows of any of Spark's sources. `options` names the upload that holds them. */
export interface FormatRows {
  readonly name: string;
  readonly paths: readonly string[];
  readonly options: string;
}

/** Uploads of pushed rows that have the same columns. */
export interface PushedSegment {
  readonly files: readonly { readonly name: string; readonly size: number }[];
  readonly bytes: number;
  readonly schema: SparkStruct;
  /** A select list that gives them the final columns. */
  readonly widen: readonly string[] | null;
}

/** A part of a result, in base64. */
export interface Page {
  readonly data: string;
  readonly done: boolean;
}

/** All that an executor needs in order to run some functions in Node. */
export interface Program {
  readonly bundle: string;
  /** Set when the user put the bundle in place, so that it is no upload. */
  readonly bundleUri: string | undefined;
  readonly shippedNode: readonly string[];
  readonly environment: Readonly<Record<string, string>>;
  readonly broadcasts: readonly StagedBroadcast[];
  /** The positions of the input columns that Node is sent. */
  readonly columns: readonly number[];
  /** The worker's first message. Python passes it on. */
  readonly task: object;
}

/** A broadcast, and the uploads that hold it. */
export interface StagedBroadcast {
  readonly id: string;
  readonly parts: readonly string[];
}

/** What one task has seen of each function's results. */
export interface Sample {
  readonly rows: number;
  readonly types: readonly DataType[];
  readonly matches: readonly Matches[];
  readonly known: readonly boolean[];
}

export interface FoundNode {
  readonly source: 'TYPESPARK_NODE' | 'PATH' | 'shipped';
  readonly version: string;
}

/** What one task found on its executor. */
export interface ExecutorFinding {
  readonly platform: string;
  readonly machine: string;
  readonly python: string;
  readonly pyarrow: string | null;
  readonly node:
    FoundNode | { readonly source: 'none'; readonly reason: string; readonly install: string };
}
