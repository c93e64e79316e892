export interface Terminal {
  readonly columns?: number;
  write(text: string): unknown;
}

/** Replaces the line that the cursor is on. Empty text clears it. */
export function drawStatusLine(terminal: Terminal, text: string): void {
  // A line that wraps could not be cleared. A terminal of unknown size says 0.
  const width = terminal.columns ? terminal.columns - 1 : 79;
  terminal.write(`\r\x1b[K${text.slice(0, width)}`);
}
