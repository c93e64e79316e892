/** A refusal, with the status and the JSON body that Livy gives it. */
export class LivyError extends Error {
  constructor(
    readonly status: number,
    readonly body: string | { readonly msg: string },
  ) {
    super(typeof body === 'string' ? body : body.msg);
  }
}

/** Refuses to create a session or a batch. */
export function rejected(reason: string): LivyError {
  return new LivyError(400, { msg: `Rejected, Reason: ${reason}` });
}
