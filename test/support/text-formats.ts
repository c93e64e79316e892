type Row = Readonly<Record<string, unknown>>;

/** Rows as a CSV file with a header, which is taken from the first. */
export function asCsv(rows: readonly Row[], { delimiter = ',', missing = '' } = {}): string {
  const cell = (value: unknown): string => {
    if (value === null) return missing;
    if (value instanceof Date) return value.toISOString().replace('T00:00:00.000Z', '');
    return typeof value === 'string' ? `"${value.replaceAll('"', '""')}"` : JSON.stringify(value);
  };
  const lines = [Object.keys(rows[0] ?? {}), ...rows.map(row => Object.values(row).map(cell))];
  return lines.map(cells => `${cells.join(delimiter)}\n`).join('');
}

export function asJsonLines(rows: readonly Row[]): string {
  return rows.map(row => `${JSON.stringify(row)}\n`).join('');
}
