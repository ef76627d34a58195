import { strFromU8, unzipSync } from 'fflate';
import { beforeAll, describe, expect, it } from 'vitest';
import { profileDataset } from '../../../../core/profile/profile';
import { CHART_WIDTH } from '../../../../core/report/document';
import { renderReport } from '../../../../core/report/html';
import { fitColumns } from '../../../../core/report/word/column-widths';
import { renderWord, wordOfOutline } from '../../../../core/report/word/word';
import { readSample } from '../../../../core/table/sample';
import { AWKWARD_NAMES, numberedNames } from '../fixtures';

const all = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);
const NAMED = { amp: '&', lt: '<', gt: '>', quot: '"' };
const decode = (text) =>
  text.replace(/&(#\d+|\w+);/g, (_, name) => NAMED[name] ?? String.fromCharCode(Number(name.slice(1))));
const textOf = (xml) => decode(all(xml, /<w:t [^>]*>([^<]*)</g).join(''));
const styled = (xml, style) => all(xml, new RegExp(`<w:pStyle w:val="${style}"/>(.*?)</w:p>`, 'g')).map(textOf);
const rowsOf = (xml) => all(xml, /<w:tr>(.*?)<\/w:tr>/g);
const cellsOf = (row) => all(row, /<w:tc>(.*?)<\/w:tc>/g).map(textOf);

async function documentOf(blocks, title = 'Title') {
  const files = unzipSync(await wordOfOutline({ kind: 'Report', title, byline: '', sections: [{ title, blocks }] }));
  return { files, body: strFromU8(files['word/document.xml']) };
}

describe('the sample’s report', () => {
  let files, body, html;
  beforeAll(async () => {
    const whole = await readSample('build/sample');
    const dataset = { ...whole, columns: whole.columns.slice(9, 14) };
    const input = { dataset, profile: profileDataset(dataset), results: [], date: new Date(2025, 0, 2) };
    files = unzipSync(await renderWord(input));
    body = strFromU8(files['word/document.xml']);
    html = await renderReport(input);
  });

  it('has the headings, captions and table cells of the HTML report', () => {
    expect(styled(body, 'Heading1')).toEqual(all(html, /<h2[^>]*>([^<]*)/g).map(decode));
    expect(styled(body, 'Heading2')).toEqual(all(html, /<h3[^>]*>([^<]*)/g).map(decode));
    expect(styled(body, 'Caption')).toEqual(all(html, /<figcaption><span class="title">([^<]*)/g).map(decode));
    const ruled = all(body, /<w:tblCaption(.*?)<\/w:tbl>/g).join('');
    const cells = all(html, /<td[^>]*>([^<]*)/g).map(decode);
    expect(cells.length).toBeGreaterThan(40);
    expect(styled(ruled, 'TableText')).toEqual(cells);
  });

  it('holds each chart as a PNG, and every part and style that it refers to', () => {
    const links = strFromU8(files['word/_rels/document.xml.rels']);
    const targets = new Map([...links.matchAll(/Id="(.*?)".*?Target="(.*?)"/g)].map(([, id, path]) => [id, path]));
    const pictures = all(body, /r:embed="(.*?)"/g).map((id) => files[`word/${targets.get(id)}`]);
    expect(pictures.map((png) => strFromU8(png.subarray(1, 4)))).toEqual(all(html, /(<svg )/g).map(() => 'PNG'));
    expect(pictures.length).toBeGreaterThan(1);
    for (const path of targets.values()) expect(Object.keys(files)).toContain(`word/${path}`);
    const styles = all(strFromU8(files['word/styles.xml']), /w:styleId="(.*?)"/g);
    expect(styles).toEqual(expect.arrayContaining([...new Set(all(body, /pStyle w:val="(.*?)"/g))]));
  });
});

it('repeats both header rows of a table, and spans a group over its columns', async () => {
  const columns = [
    { heading: 'Term', align: 'left' },
    { heading: 'OR', group: 'Imputed', align: 'right' },
    { heading: 'p', group: 'Imputed', align: 'right' },
  ];
  const { body } = await documentOf([{ kind: 'table', title: 'T', columns, rows: [['Age', '1.05', '0.02']] }]);
  const rows = rowsOf(body);
  expect(rows.map(cellsOf)).toEqual([
    ['', 'Imputed'],
    ['Term', 'OR', 'p'],
    ['Age', '1.05', '0.02'],
  ]);
  expect(rows.map((row) => row.includes('<w:tblHeader/>'))).toEqual([true, true, false]);
  expect(all(body, /gridSpan w:val="(\d)"/g)).toEqual(['2']);
});

it('keeps users’ text as text, and drops only what XML cannot hold', async () => {
  const attack = '</w:t></w:r><w:fldSimple w:instr="DDE"/>&amp;';
  const names = [...AWKWARD_NAMES, attack];
  const table = { kind: 'table', title: attack, columns: [{ heading: attack, align: 'left' }] };
  const { files, body } = await documentOf(
    [
      { ...table, rows: names.map((name) => [name]) },
      { kind: 'paragraph', text: 'bell\u0007 half\ud83d whole😀\nnext' },
    ],
    attack,
  );
  expect(styled(body, 'TableText')).toEqual(names);
  expect(styled(body, 'BodyText')).toEqual(['bell\ufffd half\ufffd whole😀next']);
  expect(body).toContain('<w:br/>');
  for (const part of Object.values(files)) expect(strFromU8(part)).not.toMatch(/w:instr="DDE|<script/);
});

it('continues a wide table in parts that fill the page, each with the first column', () => {
  const names = numberedNames(30);
  const columns = names.map((heading) => ({ heading, align: 'right' }));
  const parts = fitColumns({ kind: 'table', title: 'T', columns, rows: [names.map(() => '1.05 to 2.33')] });
  expect(parts.length).toBeGreaterThan(3);
  expect(parts.map((part) => part.columns[0])).toEqual(parts.map(() => 0));
  expect(parts.flatMap((part) => part.columns.slice(1))).toEqual([...names.keys()].slice(1));
  for (const { widths } of parts) expect(widths.reduce((sum, width) => sum + width)).toBeCloseTo(CHART_WIDTH, 6);
});
