import type { Rule } from './create-rule.js';
import { DFSP001 } from './DFSP001.js';
import { DFSP002 } from './DFSP002.js';
import { DFSP003 } from './DFSP003.js';
import { DFSP004 } from './DFSP004.js';
import { DFSP005 } from './DFSP005.js';
import { DFSP006 } from './DFSP006.js';
import { DFSP007 } from './DFSP007.js';
import { DFSP008 } from './DFSP008.js';
import { DFSP009 } from './DFSP009.js';
import { DFSP010 } from './DFSP010.js';
import { DFSP011 } from './DFSP011.js';
import { DFSP012 } from './DFSP012.js';
import { DFSP013 } from './DFSP013.js';
import { DFSP014 } from './DFSP014.js';

export const rules: Readonly<Record<string, Rule>> = {
  DFSP001,
  DFSP002,
  DFSP003,
  DFSP004,
  DFSP005,
  DFSP006,
  DFSP007,
  DFSP008,
  DFSP009,
  DFSP010,
  DFSP011,
  DFSP012,
  DFSP013,
  DFSP014,
};
