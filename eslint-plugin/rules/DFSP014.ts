import { isDateOnly } from '../api-calls/is-date-only.js';
import { callOf, findAll, shortText } from '../program/nodes.js';
import { alternativesOf, isVague } from '../program/types.js';
import ts from '../program/typescript.cjs';
import { createRule, type Edit, type Finding } from './create-rule.js';

type Id = 'local' | 'useUtc' | 'addZone';

/** The methods that have a twin with `UTC` after their first three letters. */
const HAS_TWIN = /^[gs]et(FullYear|Month|Date|Day|Hours|Minutes)$/;
const TAKES_ZONE = /^toLocale(Date|Time)?String$/;
const ALWAYS_LOCAL = /^to(Date|Time)?String$/;

const ZONE = "timeZone: 'UTC'";

export const DFSP014 = createRule<Id>({
  name: 'DFSP014',
  level: 'warning',
  description: 'Warn of reading a DATE in local time',
  messages: {
    local:
      '`{{date}}` is a DATE, which is midnight UTC, and `{{method}}` works in local time, so west ' +
      'of UTC it sees the day before. {{advice}}',
  },
  suggestions: { useUtc: 'Use `{{twin}}`.', addZone: `Add \`${ZONE}\`.` },
  *check({ source, checker }) {
    for (const access of findAll(source, ts.isPropertyAccessExpression)) {
      const method = access.name.text;
      if (![HAS_TWIN, TAKES_ZONE, ALWAYS_LOCAL].some(names => names.test(method))) continue;
      const call = callOf(access);
      if (!call || !ts.isCallExpression(call) || !isDateOnly(access.expression, checker)) continue;
      if (TAKES_ZONE.test(method) && mayNameZone(call, checker)) continue;
      const { advice, suggestions } = repairOf(access.name, call);
      const data = { date: shortText(access.expression), method, advice };
      yield { node: access.name, messageId: 'local', data, suggestions };
    }
  },
});

function mayNameZone({ arguments: args }: ts.CallExpression, checker: ts.TypeChecker): boolean {
  if (args.some(ts.isSpreadElement)) return true;
  const options = args[1] && checker.getTypeAtLocation(args[1]);
  if (!options) return false;
  return (
    isVague(options, checker) ||
    alternativesOf(options, checker).some(type => type.getProperty('timeZone'))
  );
}

function repairOf(
  name: ts.MemberName,
  call: ts.CallExpression,
): { advice: string } & Pick<Finding<Id>, 'suggestions'> {
  if (TAKES_ZONE.test(name.text)) {
    const suggestions = [{ messageId: 'addZone' as const, edits: [editToAddZone(call)] }];
    return { advice: `Give it \`${ZONE}\`.`, suggestions };
  }
  if (!HAS_TWIN.test(name.text)) return { advice: 'Use `dates.format`, which works in UTC.' };
  const twin = name.text.replace(/^.et/, '$&UTC');
  const edits: Edit[] = [[name.getStart(), name.end, twin]];
  return {
    advice: `Use \`${twin}\`.`,
    suggestions: [{ messageId: 'useUtc', data: { twin }, edits }],
  };
}

function editToAddZone(call: ts.CallExpression): Edit {
  const [locale, options] = call.arguments;
  if (!locale) return [call.end - 1, call.end - 1, `undefined, { ${ZONE} }`];
  if (!options) return [locale.end, locale.end, `, { ${ZONE} }`];
  const isLiteral = ts.isObjectLiteralExpression(options);
  const last = isLiteral ? options.properties.at(-1) : undefined;
  if (last) return [last.end, last.end, `, ${ZONE}`];
  const others = isLiteral || options.getText() === 'undefined' ? '' : `...${options.getText()}, `;
  return [options.getStart(), options.end, `{ ${others}${ZONE} }`];
}
