import {
  filesOf,
  type CallOf,
  type DataFrame,
  type DriverCall,
  type Job,
  type ParameterOf,
} from '../../codegen/queries/job/job.js';
import type { Operations } from './operations.js';

export type ArgumentsOf<Name extends keyof Operations> = ParameterOf<Operations[Name]>;
export type ResultOf<Name extends keyof Operations> = ReturnType<Operations[Name]>;

type Opener = {
  [Name in keyof Operations]: ResultOf<Name> extends DataFrame ? Name : never;
}[keyof Operations];

/** The operations that give JSON. */
export type Action = Exclude<keyof Operations, Opener>;

/** One of these operations, with its arguments. */
export type Call<Name extends Action = Action> = CallOf<Operations, Name>;

/** The call that opens a view. `files` names the uploads that it reads. */
export function openCall<Name extends Opener>(
  operation: Name,
  args: ArgumentsOf<Name>,
  files?: readonly string[],
): DriverCall {
  return { operation, args, files };
}

/** A call that takes a job, and so reads every upload that the job's views do, and any `others`. */
export function jobCall<Name extends Action>(
  operation: Name,
  args: ArgumentsOf<Name> & { readonly job: Job | null },
  ...others: string[]
): Call<Name> {
  return { operation, args, files: [...(args.job ? filesOf(args.job) : []), ...others] };
}
