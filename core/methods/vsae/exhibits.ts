import { formatCount, listOf } from '../../common/words';
import { columnLabel } from '../../table/column';
import type { Exhibit, TableExhibit } from '../../models/exhibit';
import type { Remarks } from '../../models/neural/diagnostics';
import type { HeldOutGuess } from './calibrate';
import type { SelectiveNetwork } from './network';

const PATTERNS_SHOWN = 8;
/** A rarer pattern would describe single patients. */
const FEWEST_IN_PATTERN = 5;
const LARGE_DIFFERENCE = 0.1;

function blockLabel({ table }: SelectiveNetwork, block: number[]): string {
  return listOf(
    block.map((column) => columnLabel(table.columns[column])),
    'and',
    4,
  );
}

/** Each incomplete block's error when it was hidden whole from held-out rows, beside that of the mean or commonest level. */
export function blockTable(network: SelectiveNetwork, guesses: readonly HeldOutGuess[]): TableExhibit {
  const { x, layout, columns } = network.table;
  const isNumber = ({ column }: HeldOutGuess): boolean => layout.codecs[column].classes.length === 0;
  const classOf = (entries: Float32Array): number =>
    entries.length === 1 ? Number(entries[0] > 0.5) : entries.indexOf(Math.max(...entries));
  const losses = (guess: HeldOutGuess): number[] => {
    const start = guess.row * layout.width + layout.offsets[guess.column];
    const truth = x.subarray(start, start + guess.mean.length);
    if (isNumber(guess)) return [(guess.mean[0] - truth[0]) ** 2, truth[0] ** 2];
    const counts = Float32Array.from(layout.codecs[guess.column].classes, ([{ count }]) => count);
    return [classOf(guess.mean), classOf(counts)].map((chosen) => Number(chosen !== classOf(truth)));
  };
  return {
    kind: 'table',
    title: 'Error by block',
    caption:
      'Each block was hidden whole from held-out rows, and imputed. Numbers: the root mean squared error in SDs, on the ' +
      'scale modelled. Levels: the share wrong. The yardstick is the mean or commonest level.',
    columns: [
      { heading: 'Block', format: 'text' },
      { heading: 'Measure', format: 'text' },
      { heading: 'VSAE', format: 'number' },
      { heading: 'Yardstick', format: 'number' },
    ],
    rows: network.blocks
      .filter(([column]) => columns[column].missingCount > 0)
      .flatMap((block) =>
        [true, false].flatMap((numbers) => {
          const own = guesses
            .filter((guess) => block.includes(guess.column) && isNumber(guess) === numbers)
            .map(losses);
          if (own.length === 0) return [];
          const means = [0, 1].map((side) => own.reduce((total, loss) => total + loss[side], 0) / own.length);
          return [
            [blockLabel(network, block), numbers ? 'Numbers' : 'Levels', ...(numbers ? means.map(Math.sqrt) : means)],
          ];
        }),
      ),
  };
}

/** Real against generated gaps. `masks` is [generated rows, blocks], 1 where recorded. */
export function describeMasks(network: SelectiveNetwork, masks: Uint8Array): Remarks {
  const { blocks, table } = network;
  const { observed, rowCount, layout } = table;
  const count = masks.length / blocks.length;
  const real = patternCounts(
    rowCount,
    blocks.length,
    (row, block) => observed[row * layout.columnCount + blocks[block][0]],
  );
  const generated = patternCounts(count, blocks.length, (row, block) => masks[row * blocks.length + block]);
  const rateOf = (patterns: Map<string, number>, block: number, rows: number): number =>
    [...patterns].reduce((total, [pattern, size]) => total + (pattern[block] === '0' ? size : 0), 0) / rows;
  const rates = blocks.map((block, index) => ({
    block,
    label: blockLabel(network, block),
    real: rateOf(real, index, rowCount),
    generated: rateOf(generated, index, count),
  }));
  const overall = (side: 'real' | 'generated'): number =>
    rates.reduce((total, rate) => total + rate[side] * rate.block.length, 0) / layout.columnCount;
  const unlike = rates
    .filter((rate) => Math.abs(rate.real - rate.generated) > LARGE_DIFFERENCE)
    .map(({ label }) => label);
  const shares: TableExhibit['columns'] = [
    { heading: 'Real', format: 'percent' },
    { heading: 'Generated', format: 'percent' },
  ];
  const commonest = [...real]
    .filter(([, size]) => size >= FEWEST_IN_PATTERN)
    .sort((first, second) => second[1] - first[1])
    .slice(0, PATTERNS_SHOWN);
  const lacking = (pattern: string): string =>
    rates.flatMap(({ label }, block) => (pattern[block] === '0' ? [label] : [])).join('; ') || 'Nothing';

  const tables: TableExhibit[] = [
    {
      kind: 'table',
      title: 'Real and generated gaps',
      caption: `The share of rows that lack each block, in the table and in ${formatCount(count)} rows that the network made up.`,
      columns: [{ heading: 'Block', format: 'text' }, ...shares],
      rows: rates.filter((rate) => rate.real > 0).map((rate) => [rate.label, rate.real, rate.generated]),
    },
    {
      kind: 'table',
      title: 'Real and generated patterns',
      caption: 'The commonest patterns of gaps in the table, and how often the network generates each.',
      columns: [{ heading: 'Missing', format: 'text' }, ...shares],
      rows: commonest.map(([pattern, size]) => [
        lacking(pattern),
        size / rowCount,
        (generated.get(pattern) ?? 0) / count,
      ]),
    },
  ];
  return {
    statistics: { missingRate: overall('real'), generatedMissingRate: overall('generated') },
    exhibits: tables.filter(({ rows }) => rows.length > 0),
    warnings: [
      ...(unlike.length > 0
        ? [`Generated rows lack ${listOf(unlike)} at a rate over 10 points from the real one.`]
        : []),
      ...(commonest.some(
        ([pattern, size]) => Math.abs(size / rowCount - (generated.get(pattern) ?? 0) / count) > LARGE_DIFFERENCE,
      )
        ? [
            'Generated rows do not lack columns together as real rows do: a common pattern is over 10 points from its real share.',
          ]
        : []),
    ],
  };
}

function patternCounts(
  rows: number,
  blocks: number,
  isRecorded: (row: number, block: number) => number,
): Map<string, number> {
  const counts = new Map<string, number>();
  for (let row = 0; row < rows; row++) {
    const pattern = Array.from({ length: blocks }, (_, block) => isRecorded(row, block)).join('');
    counts.set(pattern, (counts.get(pattern) ?? 0) + 1);
  }
  return counts;
}

/** Training stops on another measure than its loss, so each curve of the engine's chart gets a scale of its own. */
export function withLossesApart(exhibit: Exhibit): Exhibit {
  if (exhibit.kind !== 'plot' || exhibit.title !== 'Training') return exhibit;
  return {
    ...exhibit,
    caption:
      'The loss in training, and the squared error of values hidden from held-out rows, on which training stops. Lower is better.',
    series: exhibit.series.map((series) => ({
      ...series,
      points: series.points.map((point) => ({ ...point, panel: series.name })),
    })),
  };
}
