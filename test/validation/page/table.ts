const LONG_TABLE = 15;
const SMALLEST_GROUP = 3;
const HEADINGS = ['Check', 'Checked against', 'Expected and tolerance', 'Obtained', 'Outcome'];
export const OUTCOMES = { met: 'Met', shortfall: '**Known shortfall**', missed: '**Missed**' };

/** Text that stays text in a cell or a list. */
export const plain = (text) =>
  String(text)
    .replace(/\s+/g, ' ')
    .replace(/[\\|*`]|<(?=[a-z!/])/gi, '\\$&');

function rounded(value, digits) {
  if (!Number.isFinite(value)) return String(value);
  const near = Number(value.toPrecision(digits));
  return near !== 0 && Math.abs(near) < 1e-4 ? near.toExponential() : String(near);
}

/** Enough digits to show the tolerance, and never so few that a miss would read as met, or the reverse. */
function digitsOf({ obtained, expected, tolerance, atLeast, atMost, outcome }) {
  const toTolerance = expected ? Math.ceil(Math.log10(Math.abs(expected) / tolerance)) + 1 : 0;
  let digits = Math.min(Math.max(4, toTolerance), 15);
  const readsAsMet = () => {
    const [value, low, high] = [obtained, atLeast, atMost].map((one) => Number(rounded(one, digits)));
    return low <= value && value <= high;
  };
  while (digits < 17 && readsAsMet() !== (outcome === 'met')) digits++;
  return digits;
}

function expectation({ expected, tolerance, atLeast, atMost }, digits) {
  if (tolerance === 0) return `exactly ${rounded(expected, digits)}`;
  if (expected !== undefined) return `${rounded(expected, digits)} ± ${rounded(tolerance, 3)}`;
  if (atMost === Infinity) return `at least ${rounded(atLeast, digits)}`;
  if (atLeast === -Infinity) return `at most ${rounded(atMost, digits)}`;
  return `${rounded(atLeast, digits)} to ${rounded(atMost, digits)}`;
}

/** The room left before the nearer limit; as a share of the range, where that has two ends. */
function slack({ obtained, atLeast, atMost }) {
  const width = atMost - atLeast;
  return width === 0 ? 1 : Math.min(obtained - atLeast, atMost - obtained) / (Number.isFinite(width) ? width : 1);
}

/** Figures of a kind share a source, and either the words before a colon or their test. A miss stands alone. */
function groupsOf(figures) {
  const groups = new Map();
  for (const figure of figures) {
    const { method, what, against, test, expected, atLeast, atMost, outcome } = figure;
    const kind = [method, against, what.includes(': ') ? what.split(': ')[0] : test];
    const key = outcome === 'met' ? [...kind, ...(expected === undefined ? [atLeast, atMost] : [])].join('\n') : figure;
    groups.set(key, [...(groups.get(key) ?? []), figure]);
  }
  return [...groups.values()];
}

function collapsed(figures) {
  const groups = groupsOf(figures).filter((group) => group.length >= SMALLEST_GROUP);
  return figures.flatMap((figure) => {
    const group = groups.find((members) => members.includes(figure));
    if (!group) return [figure];
    if (figure !== group[0]) return [];
    const worst = group.reduce((a, b) => (slack(b) < slack(a) ? b : a));
    return [{ ...worst, what: `${worst.what} (the worst of ${group.length})` }];
  });
}

const line = (cells) => `| ${cells.join(' | ')} |`;

/** The figures of the section `id`, as a Markdown table. */
export function tableOf(id, figures) {
  const rows = (figures.length > LONG_TABLE ? collapsed(figures) : figures).map((figure) => {
    const { method, what, against, obtained, outcome } = figure;
    const digits = digitsOf(figure);
    const check = method === id ? what : `${method}, ${what}`;
    return [plain(check), plain(against), expectation(figure, digits), rounded(obtained, digits), OUTCOMES[outcome]];
  });
  return [HEADINGS, HEADINGS.map(() => '---'), ...rows].map(line).join('\n');
}

/** The cells of every table row in a text. */
export const rowsIn = (text) =>
  text
    .split('\n')
    .filter((row) => row.startsWith('| '))
    .map((row) => row.slice(2, -2).split(' | '));
