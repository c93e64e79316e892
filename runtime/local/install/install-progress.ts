import { drawStatusLine } from '../../support/status-line.js';

const STEP = /^\s*((?:Waiting|Downloading|Building wheel for|Installing collected).*)/;

/** Shows an install on standard error: one live line on a terminal, a line for each step in a log. */
export class InstallProgress {
  readonly #started = Date.now();
  readonly #ticker: NodeJS.Timeout | undefined;
  #step = 'Creating a Python environment';

  constructor(what: string, folder: string) {
    process.stderr.write(`typespark: installing ${what} into ${folder}. This happens once.\n`);
    if (process.stderr.isTTY) this.#ticker = setInterval(() => this.#redraw(), 250);
  }

  /** Takes a line of the installer's output. */
  advance(line: string): void {
    const step = STEP.exec(line)?.[1]?.replace(/ \(from .*|: started$/, '');
    if (step === undefined || step.includes('finished with status')) return;
    this.#step = step;
    if (!this.#ticker) process.stderr.write(`typespark:   ${step}\n`);
  }

  end(outcome: 'installed' | 'stopped'): void {
    clearInterval(this.#ticker);
    if (this.#ticker) drawStatusLine(process.stderr, '');
    process.stderr.write(`typespark: ${outcome} after ${this.#elapsed()}.\n`);
  }

  #redraw(): void {
    drawStatusLine(process.stderr, `  ${this.#elapsed()}  ${this.#step}`);
  }

  #elapsed(): string {
    return `${Math.round((Date.now() - this.#started) / 1000)} s`;
  }
}
