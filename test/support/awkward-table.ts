import { readColumnList, writeColumnList } from '../../core/methods/column-list';
import { scenarioFor } from '../core/methods/common-scenario';

export const HEBREW = 'לחץ דם';
export const ARABIC = 'ضغط الدم';

/** Short enough that no chart cuts them. By the scenario's own names. */
export const NAMES = new Map([
  ['y', '<script>y()</script>'],
  ['x1', '__proto__'],
  ['x2', HEBREW],
  ['x3', `a.b[0]\\n, it's "$&"`],
  ['x4', '=SUM(A1:A9)'],
  ['x5', 'constructor'],
  ['z0', '血圧 {datum.x}'],
  ['z1', ARABIC],
  ['z2', 'labelled'],
  ['group', 'toString'],
]);
export const LEVELS = ['</td>&amp;', '__proto__', '@נשים'];
export const LABEL = '<img src=x> 体重';
export const FILE_NAME = `-=1+1 [a.b] 'x' &lt; 患者 נתונים.csv`;
export const NOTE = '</p><script>note()</script> $& \\ 注記';

const quoted = (text) => `"${text.replaceAll('"', '""')}"`;

/** A method's common scenario under these names, as a file with its settings and plan. */
export function awkwardScenario(method, question = method.questions[0]) {
  const { dataset, plan } = scenarioFor(method, { question, rows: 200, extraColumns: 3 });
  const { columns, rowCount } = dataset;
  const cell = ({ name, values }, row) => {
    if (Number.isNaN(values[row])) return '';
    return name === 'group' ? quoted(LEVELS[values[row]]) : Number(values[row].toFixed(4));
  };
  const renamed = (name) => NAMES.get(name) ?? name;
  const lines = [
    columns.map(({ name }) => quoted(renamed(name))),
    ...Array.from({ length: rowCount }, (_, row) => columns.map((column) => cell(column, row))),
  ];
  const roles = Object.fromEntries(Object.entries(plan.roles).map(([role, names]) => [role, names.map(renamed)]));
  const options = Object.entries(plan.options).map(([name, value]) => [
    name,
    method.options[name].kind === 'columns' ? writeColumnList(readColumnList(value).map(renamed)) : value,
  ]);
  return {
    source: { fileName: FILE_NAME, bytes: new TextEncoder().encode(lines.join('\n')) },
    settings: { columns: [{ name: 'labelled', label: LABEL }] },
    plan: { ...plan, roles, options: Object.fromEntries(options) },
  };
}
