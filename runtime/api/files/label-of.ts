/** A short name for some files: `data/orders/*.csv` and `data/orders.csv.gz` are both `orders`. */
export function labelOf(paths: string | readonly string[]): string {
  const [path = ''] = [paths].flat();
  const names = path.split('/').map(name => name.replace(/\..*$/s, ''));
  return names.findLast(name => /\p{L}/u.test(name) && !/[*?{=:@]/.test(name)) ?? 'files';
}
