/** What typespark offers to lambdas. An executor imports this file where a lambda uses any of it. */
export { Schema } from '../../rows/schema/schema.js';
export { t } from '../../rows/schema/t.js';
export { dates } from './dates.js';
export { expr } from './expr.js';
export { parseJson } from './parse-json.js';
