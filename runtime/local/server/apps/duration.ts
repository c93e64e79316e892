import { millisecondsIn } from '../../../livy/parse-duration.js';
import { rejected } from './livy-error.js';

export function parseDuration(text: string): number {
  const milliseconds = millisecondsIn(text);
  if (milliseconds === undefined) throw rejected(`Invalid time string: ${text}`);
  return milliseconds;
}
