import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { beforeAll, describe, expect, it } from 'vitest';
import { hasRowOutputs, rowsOfResult } from '../../../core/analysis/export-rows';
import { runAnalysis } from '../../../core/analysis/run';
import { findMethod, METHODS } from '../../../core/methods/registry';
import { profileDataset } from '../../../core/profile/profile';
import { renderSvg } from '../../../core/report/charts/svg';
import { renderReport } from '../../../core/report/html';
import { outlineReport } from '../../../core/report/outline';
import { tableForClipboard } from '../../../core/report/outputs/clipboard';
import { profileSection } from '../../../core/report/profile-sections';
import { resultBlocks } from '../../../core/report/result-blocks';
import { DEFAULT_REPORT_SETTINGS } from '../../../core/report/settings';
import { wordOfOutline } from '../../../core/report/word/word';
import { readStudy, writeStudy } from '../../../core/study/file';
import { provenanceOf } from '../../../core/study/provenance';
import { readSource } from '../../../core/study/source';
import { buildDataset, readSheet } from '../../../core/table/read';
import { writeRows } from '../../../core/table/write/write';
import { parseArguments } from '../../../electron/command/arguments';
import { equivalentCommand } from '../../../electron/command/equivalent';
import { resultJson } from '../../../electron/command/json';
import { parseRoles } from '../../../electron/command/plan';
import { isPlainDrawing } from '../../../electron/outputs/plain-drawing';
import { awkwardScenario, FILE_NAME, HEBREW, LABEL, LEVELS, NAMES, NOTE } from '../../support/awkward-table';
import { scratchFolder } from '../study/support';

/** What is expected is always the text that was typed. A new method is covered by being in the registry. */

const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"' };
const textOf = (markup) =>
  markup
    .replace(/<[^>]*>|[\u2067\u2069]/g, '')
    .replace(/&(#\d+|\w+);/g, (_, name) => ENTITIES[name] ?? String.fromCharCode(Number(name.slice(1))));
const stringsIn = (value) => {
  if (typeof value === 'string') return [value];
  return value && typeof value === 'object' ? Object.values(value).flatMap(stringsIn) : [];
};
const TYPED = [...NAMES.values(), ...LEVELS, LABEL, FILE_NAME, NOTE];
const typedIn = (value) => TYPED.filter((typed) => stringsIn(value).some((text) => text.includes(typed)));
const wordsOf = (blocks) => blocks.map((block) => ({ ...block, specifications: undefined }));
/** What a name leaves behind when it is taken for a property or a replacement pattern. */
const DEBRIS = /\[object |native code|undefined|(?<!“)NaN/;

async function expectChartsAsTyped(blocks) {
  for (const { specifications } of blocks.filter(({ kind }) => kind === 'chart')) {
    const svg = await renderSvg(specifications.light);
    const held = stringsIn(specifications.light).map((text) => text.replace(/[\u2067\u2069]/g, ''));
    expect(typedIn(textOf(svg))).toEqual(typedIn(held));
    // No Hebrew is drawn outside an isolate.
    expect(svg.replace(/\u2067.*?\u2069/g, '')).not.toContain(HEBREW);
    expect(isPlainDrawing(svg)).toBe(true);
  }
}

const CASES = [
  ...METHODS.flatMap((method) =>
    method.questions
      .filter((question, index) => index === 0 || question === 'imputation')
      .map((question) => [`${method.id}, ${question}`, method, question, undefined]),
  ),
  ...[
    { kind: 'compare' },
    { kind: 'sensitivity', column: '__proto__', term: HEBREW, within: { column: NAMES.get('y'), level: '1' } },
    { kind: 'trial', replicates: 10 },
  ].map((procedure) => [procedure.kind, findMethod('mice'), undefined, procedure]),
];

describe.each(CASES)('%s', (title, method, question, procedure) => {
  const { source, settings, plan } = awkwardScenario(method, question);
  // A procedure runs many fits.
  if (procedure) plan.roles.predictors = ['__proto__', HEBREW, NAMES.get('x3')];
  const used = Object.values(plan.roles).flat();
  let raw, dataset, result, input, outline, blocks;
  beforeAll(async () => {
    raw = await readSource(source, settings);
    dataset = buildDataset(raw, settings);
    result = await runAnalysis(dataset, { ...plan, procedure });
    const commands = [equivalentCommand(FILE_NAME, settings, result.plan)];
    // The profile's sections are the same for every method, so only the first case pays for them.
    const sections = DEFAULT_REPORT_SETTINGS.sections.filter(
      (id) => title === CASES[0][0] || !['amount', 'records', 'flow', 'checklist'].includes(id),
    );
    const profile = profileDataset(dataset);
    input = { dataset, profile, results: [result], commands, notes: [NOTE], settings: { sections }, date: new Date() };
    outline = outlineReport(input);
    blocks = resultBlocks(result);
  });

  it('names its columns as typed in the result and in JSON', () => {
    const json = JSON.parse(JSON.stringify(resultJson(result, dataset)));
    const estimated = result.estimates.flatMap(({ column }) => column ?? []);
    expect(used).toEqual(expect.arrayContaining(estimated));
    expect(typedIn(json)).toEqual(expect.arrayContaining(estimated));
    expect(typedIn(blocks)).toEqual(
      expect.arrayContaining(estimated.map((name) => (name === 'labelled' ? LABEL : name))),
    );
    expect(stringsIn([blocks, outline, json]).filter((text) => DEBRIS.test(text))).toEqual([]);
  });

  it('draws every name that a chart holds, as shapes and text alone', async () => {
    await expectChartsAsTyped(blocks);
  });

  it('keeps them in HTML, Word and the clipboard', async () => {
    const reported = outline.sections.flatMap((section) => section.blocks);
    const expected = expect.arrayContaining([...typedIn(wordsOf(reported)), FILE_NAME, NOTE]);
    const html = await renderReport(input);
    expect(html).not.toMatch(/<script|<img/);
    expect(html.replaceAll(`<span dir="rtl">${HEBREW}</span>`, '').match(/>[^<\u2067]*לחץ/g)).toBeNull();
    expect(typedIn(textOf(html))).toEqual(expected);

    // Pictures are slow to make, and hold no markup.
    const withoutPictures = reported.flatMap((block) =>
      block.kind === 'chart' ? [block.title, block.caption].map((text) => ({ kind: 'paragraph', text })) : [block],
    );
    const word = await wordOfOutline({ ...outline, sections: [{ title: 'All', blocks: withoutPictures }] });
    expect(typedIn(textOf(strFromU8(unzipSync(word)['word/document.xml'])))).toEqual(expected);

    for (const table of blocks.filter(({ kind }) => kind === 'table')) {
      const copied = tableForClipboard(table);
      expect(typedIn(textOf(copied.html))).toEqual(typedIn(table));
      expect(typedIn(copied.text.replaceAll('""', '"'))).toEqual(typedIn([table.columns, table.rows]));
      expect(copied.text).not.toMatch(/(^|\t)"?[=@]/m);
    }
  });

  it('exports its rows under the same names, with no live formula', async () => {
    if (!hasRowOutputs(result)) return expect(result.rowOutputs).toEqual([]);
    const table = rowsOfResult(raw, dataset, result);
    for (const format of ['csv', 'xlsx']) {
      const path = join(scratchFolder(), `rows.${format}`);
      await writeRows(table, { path, format });
      const { columns } = await readSheet(path);
      const inert = (text) => (format === 'csv' && /^[=@]/.test(text) ? `'${text}` : text);
      expect(columns.map(({ name }) => name)).toEqual(expect.arrayContaining(used.map(inert)));
      const group = columns.find(({ name }) => name === 'toString');
      if (group) expect(group.texts).toEqual(expect.arrayContaining(LEVELS.map(inert)));
    }
  });

  it.skipIf(process.platform === 'win32')('gives a command from which a real shell passes the same names', () => {
    const script = `lacuna() { printf '%s\\0' "$@"; }; ${input.commands[0]}`;
    const words = execFileSync('sh', ['-c', script], { cwd: scratchFolder(), encoding: 'utf8' }).split('\0');
    const invocation = parseArguments(words.slice(0, -1));
    expect(invocation.file).toBe(`./${FILE_NAME}`);
    expect(parseRoles(invocation, dataset)).toEqual(plan.roles);
  });

  it('comes back the same from a saved study', async () => {
    const run = { id: 1, result, provenance: provenanceOf(dataset, result.plan), settings, note: NOTE };
    const path = join(scratchFolder(), `${FILE_NAME}.lacuna`);
    await writeStudy(path, { source, settings, runs: [run], lastRun: 1, report: DEFAULT_REPORT_SETTINGS });
    const reopened = await readStudy(path);
    expect([reopened.source.fileName, reopened.settings, reopened.runs[0].note]).toEqual([FILE_NAME, settings, NOTE]);
    expect(resultBlocks(reopened.runs[0].result)).toEqual(resultBlocks(result));
  });
});

it.each(['amounts', 'patterns', 'together', 'flux', 'predictors', 'groups', 'split', 'complete cases'])(
  'the profile’s section "%s" keeps the names',
  async (section) => {
    const { source, settings } = awkwardScenario(findMethod('mice'));
    const dataset = buildDataset(await readSource(source, settings), settings);
    const blocks = profileSection(dataset, { section, by: section === 'groups' ? 'toString' : HEBREW });
    expect(typedIn(blocks).length).toBeGreaterThan(0);
    expect(stringsIn(blocks).filter((text) => DEBRIS.test(text))).toEqual([]);
    await expectChartsAsTyped(blocks);
  },
);
