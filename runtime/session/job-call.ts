import { filesOf, type DriverCall, type Job } from '../../codegen/queries/job/job.js';

/** A call of an operation that takes a job, which reads every upload that its views do. */
export function jobCall(operation: string, job: Job, args: object): DriverCall {
  return { operation, args: { job, ...args }, files: filesOf(job) };
}
