/** Goes to standard error, and to `process.on('warning')`, like Node's own warnings. */
export function warn(message: string): void {
  process.emitWarning(message, 'TypesparkWarning');
}
