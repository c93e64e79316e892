import { z } from 'zod';
import { Level, limits } from './constants.js';

const Name = z.string().trim().max(limits.longest);
export const Customer = z.object({ name: Name, level: z.enum(Level).default(Level.Low) });
export default z.array(Name).describe('names');
