export const VAT = 0.25;

export enum Tier {
  Low = 'low',
  High = 'high',
}

export function withVat(amount: number): number {
  return amount * (1 + VAT);
}

export default function steps(n: number): number {
  return n <= 1 ? 0 : 1 + steps(n % 2 ? 3 * n + 1 : n / 2);
}

class Rounder {
  #unit = 5;
  round(amount: number): number {
    let rounded = 0;
    while (rounded < amount) rounded += this.#unit;
    return rounded;
  }
}

export class Pricer extends Rounder {
  static currency = 'EUR';
  #fee = 1;
  static label(amount: number): string {
    return `${amount} ${Pricer.currency}`;
  }
  override round(amount: number): number {
    return super.round(amount) + this.#fee;
  }
}

export class Tally {
  static rows = 0;
  total = 0;
  most = 0;
  add(amount: number): void {
    Tally.rows++;
    this.total += amount;
    if (amount > this.most) this.most = amount;
  }
}

export function check(id: number): number {
  if (id > 2) throw new Error('too far');
  return id;
}
