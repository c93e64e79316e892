/** The names that Spark itself takes for secrets, and their like. */
const SECRET_NAME = /secret|passw|token|credential|signature|\.sas\.|key(?![a-z])/i;
const SECRET_HEADER = /auth|cookie/i;

/** Shorter text would match ordinary words, and hiding those would show what it is. */
const SHORTEST_SECRET = 4;
const RECENT_SECRETS = 64;

/** Keeps credentials out of text that a server wrote, since servers echo what they are sent. */
export class Secrets {
  readonly #lasting = new Set<string>();
  /** Tokens and signatures are replaced all the time, so only the latest are kept. */
  readonly #recent = new Set<string>();

  add(value: string): void {
    if (value.length >= SHORTEST_SECRET) this.#lasting.add(value);
  }

  /** Adds the values of those settings whose names suggest a secret. */
  addSettings(settings: Readonly<Record<string, string | null>>): void {
    for (const [name, value] of Object.entries(settings)) {
      if (value && SECRET_NAME.test(name) && !/^(true|false)$/i.test(value)) this.add(value);
    }
  }

  /** Adds the values of those headers whose names suggest a secret. */
  addHeaders(headers: Readonly<Record<string, string>>): void {
    for (const [name, value] of Object.entries(headers)) {
      if (SECRET_NAME.test(name) || SECRET_HEADER.test(name)) this.addPassing(value);
    }
  }

  /** Adds a header's value, which another may soon replace. */
  addPassing(value: string): void {
    const credential = value.replace(/^(Basic|Bearer|Negotiate) /i, '');
    this.#recent.delete(credential);
    if (credential.length >= SHORTEST_SECRET) this.#recent.add(credential);
    const [oldest = ''] = this.#recent;
    if (this.#recent.size > RECENT_SECRETS) this.#recent.delete(oldest);
  }

  hideIn(text: string): string {
    return [...this.#lasting, ...this.#recent]
      .sort((a, b) => b.length - a.length)
      .reduce((hidden, value) => hidden.replaceAll(value, '***'), text);
  }
}
