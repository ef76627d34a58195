/** REDCap's branching logic as a tree. */
export type Logic =
  | { kind: 'literal'; text: string }
  | { kind: 'field'; name: string; box?: string; event?: string }
  | { kind: 'operation'; operator: string; operands: Logic[] };

/** Logic that Lacuna does not follow. The message completes "it ...". */
export class UnreadableLogic extends Error {}

const TOKEN = /\s+|(?:\/\/|#).*|((?:\[[^\]]*\])+|"[^"]*"|'[^']*'|\d+\.?\d*|\.\d+|\w+|<>|[<>!=]=|&&|\|\||.)/g;
const REFERENCE = /^(?:\[([\w-]+)\])??\[([\w-]+)(?:\(([^)]+)\))?(?::value)?\](?:\[current-instance\])?$/;
const SYNONYMS = new Map(Object.entries({ '&&': 'and', '||': 'or', '!=': '<>', '==': '=', true: '1', false: '0' }));
/** From the loosest to the tightest. */
const PRECEDENCE = [['or'], ['and'], ['=', '<>', '<', '<=', '>', '>='], ['+', '-'], ['*', '/'], ['^']];
const FUNCTIONS = ['not', 'abs', 'sum', 'min', 'max'];
const MOST_TOKENS = 2000;

export function parseLogic(source: string): Logic {
  const tokens = [...source.replace(/[‘’]/g, "'").replace(/[“”]/g, '"').matchAll(TOKEN)]
    .flatMap(([, token]) => token ?? [])
    .map((token) => (/^["']/.test(token) ? token : (SYNONYMS.get(token.toLowerCase()) ?? token.toLowerCase())));
  if (tokens.length > MOST_TOKENS || tokens.filter((token) => token === '(').length > MOST_TOKENS / 5) {
    throw new UnreadableLogic('is too long');
  }
  let position = 0;
  const malformed = (): UnreadableLogic => new UnreadableLogic('is not written as REDCap expects');
  const takes = (token: string): boolean => tokens[position] === token && ++position > 0;

  const expression = (level = 0): Logic => {
    if (level === PRECEDENCE.length) return operand();
    let left = expression(level + 1);
    while (PRECEDENCE[level].includes(tokens[position])) {
      left = { kind: 'operation', operator: tokens[position++], operands: [left, expression(level + 1)] };
    }
    return left;
  };
  const bracketed = (): Logic[] => {
    const operands = [expression()];
    while (takes(',')) operands.push(expression());
    if (!takes(')')) throw malformed();
    return operands;
  };
  const operand = (): Logic => {
    const token = tokens[position++] ?? '';
    if (token === '-') {
      const zero: Logic = { kind: 'literal', text: '0' };
      return { kind: 'operation', operator: '-', operands: [zero, expression(PRECEDENCE.length - 1)] };
    }
    if (/^(["']).*\1$/s.test(token)) return { kind: 'literal', text: token.slice(1, -1).trim() };
    if (/^\.?\d[\d.]*$/.test(token)) return { kind: 'literal', text: token };
    if (token.startsWith('[')) return reference(token);
    if (token === '(') {
      const [inner, ...others] = bracketed();
      if (others.length === 0) return inner;
    } else if (/^\w+$/.test(token) && takes('(')) {
      if (!FUNCTIONS.includes(token)) throw new UnreadableLogic(`uses the function ${token}`);
      return { kind: 'operation', operator: token, operands: bracketed() };
    }
    throw malformed();
  };

  const logic = expression();
  if (position < tokens.length) throw malformed();
  return logic;
}

/** [sex], [drugs(2)], [baseline_arm_1][sex]. */
function reference(token: string): Logic {
  const [, event, name, box] = REFERENCE.exec(token) ?? [];
  if (name === undefined || /^\d/.test(name)) throw new UnreadableLogic(`uses ${token}`);
  return { kind: 'field', name, box: box?.trim(), event: event === 'event-name' ? undefined : event };
}
