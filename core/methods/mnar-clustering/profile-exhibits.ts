import { formatCount, formatPercent, formatSignificant } from '../../common/words';
import { mean, sum } from '../../compute/vector';
import type { Exhibit, HeatMapExhibit, Series, TableExhibit } from '../../models/exhibit';
import { normalCdf } from '../../compute/distributions';
import { columnLabel, levelLabel } from '../../table/column';
import { UNSEEN } from './candidate';
import { SURE } from './classify';
import type { Clustering } from './fit';
import { profileOf } from './resampling';
import { decode, probitFeatures } from './sample';

/** What the subgroups are like. */

/** In standard deviations. One extreme subgroup should not bleach the rest of the picture. */
const DEEPEST_SHADE = 2;
const MOST_CURVES = 12;

/** A figure of a profile: the mean of number j, or the share of one level of factor j. */
interface Line {
  label: string;
  j: number;
  level: number;
  isShare: boolean;
}

export const subgroupName = (k: number): string => `Subgroup ${k + 1}`;

/** The features' positions, in the order in which the analyst chose them. */
function chosenOrder({ inputs, columns }: Clustering): number[] {
  return inputs.columns.features.map((column) => columns.indexOf(column)).filter((j) => j >= 0);
}

function profileLines(fit: Clustering): Line[] {
  return chosenOrder(fit).flatMap((j): Line[] => {
    const [column, { kind, levels, logOffset }] = [fit.columns[j], fit.sample.features[j]];
    const name = columnLabel(column);
    if (kind !== 'categorical')
      return [{ label: logOffset === undefined ? name : `${name} *`, j, level: 0, isShare: false }];
    const lines = levels.map((code, level) => ({
      label: `${name}: ${levelLabel(column, code)}`,
      j,
      level,
      isShare: true,
    }));
    return levels.length === 2 ? lines.slice(1) : lines;
  });
}

export function isUnseen({ weights }: Clustering, k: number, j: number): boolean {
  return weights[k].size - weights[k].gaps[j] < UNSEEN;
}

/** How far cluster k lies from the observed values of all, in standard deviations. */
export function departure({ sample, chosen, weights }: Clustering, k: number, { j, level }: Line): number {
  const { kind, scale } = sample.features[j];
  const values = chosen.mixture.map((cluster) => (kind === 'categorical' ? cluster.shares[j][level] : cluster.mean[j]));
  const seen = weights.map(({ size, gaps }) => size - gaps[j]);
  const whole = sum(values.map((value, other) => seen[other] * value)) / sum(seen);
  return (values[k] - whole) / (kind === 'categorical' ? Math.sqrt(whole * (1 - whole)) : kind === 'count' ? scale : 1);
}

/** The lines on which the subgroups differ most, first. A subgroup counts by its observed values. */
export function clearestLines(fit: Clustering): Line[] {
  const spread = (line: Line): number =>
    sum(fit.weights.map(({ size, gaps }, k) => (size - gaps[line.j]) * departure(fit, k, line) ** 2));
  return profileLines(fit).sort((first, second) => spread(second) - spread(first));
}

/** To the precision that the column's spread warrants, so that a line has the same decimals throughout. */
function written({ sample }: Clustering, { j, isShare }: Line, value: number, extraDigits = 0): string {
  if (isShare) return formatPercent(value < 1e-6 ? 0 : value > 1 - 1e-6 ? 1 : value, extraDigits);
  const feature = sample.features[j];
  const spread = feature.kind === 'count' ? feature.scale : decode(feature, 0.5) - decode(feature, -0.5);
  const decimals = Math.max(0, extraDigits + 1 - Math.floor(Math.log10(spread / 2)));
  if (!(decimals <= 6)) return formatSignificant(value);
  const rounded = Number(value.toFixed(decimals)) + 0;
  return rounded
    .toLocaleString('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals })
    .replace('-', '−');
}

function footnotes(fit: Clustering): string {
  const logged = fit.sample.features.some(({ logOffset }) => logOffset !== undefined);
  const unseen = fit.weights.some(({ gaps }, k) => gaps.some((_, j) => isUnseen(fit, k, j)));
  return (logged ? ' * Geometric mean.' : '') + (unseen ? ' A dash: never recorded in that subgroup.' : '');
}

export function profileMap(fit: Clustering): HeatMapExhibit {
  const profiles = fit.chosen.mixture.map((cluster) => profileOf(fit.sample, cluster));
  const shade = (k: number, line: Line): number =>
    Math.max(-DEEPEST_SHADE, Math.min(DEEPEST_SHADE, departure(fit, k, line)));
  return {
    kind: 'heat map',
    title: 'Profile of each subgroup',
    caption:
      'Means in the original units, and percentages for categories. The deeper the shade, the further from all ' +
      `patients together: blue above, green below.${footnotes(fit)}`,
    leading: true,
    shading: 'signed',
    columns: profiles.map((_, k) => subgroupName(k)),
    rows: profileLines(fit).map((line) => ({
      label: line.label,
      cells: profiles.map(({ values }, k) =>
        isUnseen(fit, k, line.j)
          ? { value: null }
          : { value: profiles.length > 1 ? shade(k, line) : 0, text: written(fit, line, values[line.j][line.level]) },
      ),
    })),
  };
}

export function sizeTable(fit: Clustering): TableExhibit {
  const { chosen, certainty, labels, errors } = fit;
  return {
    kind: 'table',
    title: 'Size of each subgroup',
    caption:
      'Each patient is counted in their likeliest subgroup; the estimated share also allows for doubt. A patient is ' +
      `uncertain if that subgroup has a probability under ${formatPercent(SURE)}.`,
    columns: [
      { heading: 'Subgroup', format: 'text' },
      { heading: 'Patients', format: 'count' },
      { heading: 'Estimated share', format: 'percent' },
      ...(errors ? [{ heading: 'Standard error', format: 'percent' } as const] : []),
      { heading: 'Mean probability', format: 'percent' },
      { heading: 'Uncertain', format: 'count' },
    ],
    rows: chosen.mixture.map(({ proportion }, k) => {
      const own = certainty.filter((_, row) => labels[row] === k);
      const error = errors ? [errors[k].proportion] : [];
      const uncertain = own.filter((value) => value < SURE).length;
      return [subgroupName(k), own.length, proportion, ...error, own.length > 0 ? mean(own) : null, uncertain];
    }),
  };
}

/** The spread of each measurement, and the bootstrap's standard errors if there are any. */
export function spreadTables(fit: Clustering): Exhibit[] {
  const { chosen, sample, errors, inputs } = fit;
  const table = (title: string, caption: string, lines: Line[], cell: (line: Line, k: number) => string): Exhibit[] => {
    if (lines.length === 0) return [];
    const headings = ['Feature', ...chosen.mixture.map((_, k) => subgroupName(k))];
    const columns = headings.map((heading, at) => ({
      heading,
      format: at === 0 ? ('text' as const) : ('number' as const),
    }));
    const rows = lines.map((line) => [
      line.label,
      ...chosen.mixture.map((_, k) => (isUnseen(fit, k, line.j) ? null : cell(line, k))),
    ]);
    return [{ kind: 'table', title, caption, columns, rows }];
  };
  const lines = profileLines(fit);
  const measured = lines.filter(({ j }) => j < sample.gaussianCount);
  const logged = sample.features.some(({ logOffset }) => logOffset !== undefined);
  return [
    ...table(
      'Spread within each subgroup',
      `The standard deviation of each measurement.${logged ? ' * As a factor either side of the geometric mean.' : ''}`,
      measured,
      (line, k) => {
        const { scale, logOffset } = sample.features[line.j];
        const deviation = scale * Math.sqrt(chosen.mixture[k].variance[line.j]);
        return logOffset === undefined ? written(fit, line, deviation) : `×${formatSignificant(Math.exp(deviation))}`;
      },
    ),
    ...table(
      'Standard errors of the profiles',
      `From ${formatCount(inputs.options.bootstrap ?? 0)} bootstrap samples, taking the model and the number of subgroups ` +
        'as given. This goes beyond the paper.',
      errors ? lines : [],
      (line, k) => written(fit, line, errors?.[k].values[line.j][line.level] ?? 0, 1),
    ),
  ];
}

export function gapMap(fit: Clustering): Exhibit[] {
  const incomplete = chosenOrder(fit).filter((j) => fit.sample.features[j].incomplete);
  if (incomplete.length === 0) return [];
  const share = (gaps: number, size: number): number => (gaps < UNSEEN ? 0 : size - gaps < UNSEEN ? 1 : gaps / size);
  return [
    {
      kind: 'heat map',
      title: 'What each subgroup lacks',
      caption: 'The percentage of each subgroup’s patients whose value is missing.',
      shading: 'missing',
      columns: fit.weights.map((_, k) => subgroupName(k)),
      rows: incomplete.map((j) => ({
        label: columnLabel(fit.columns[j]),
        cells: fit.weights.map(({ size, gaps }) => ({ value: share(gaps[j], size) })),
      })),
    },
  ];
}

export function gapCurves({ chosen, sample, columns }: Clustering): Exhibit[] {
  if (!chosen.mixture[0].probit) return [];
  const all = probitFeatures(sample).sort(
    (first, second) => columns[second].missingCount - columns[first].missingCount,
  );
  const shared = chosen.model === 'MNARy' || chosen.mixture.length === 1;
  const series = chosen.mixture.slice(0, shared ? 1 : undefined).map(({ probit }, k): Series => {
    const points = all.slice(0, MOST_CURVES).flatMap((j) => {
      const { kind, centre, scale, maskSlope, maskShift } = sample.features[j];
      return Array.from({ length: 61 }, (_, step) => step / 10 - 3).flatMap((x) => {
        const value = kind === 'count' ? centre + scale * x : x;
        const y = normalCdf((probit?.alpha[j] ?? 0) + (probit?.beta[j] ?? 0) * (maskSlope * value + maskShift));
        return kind === 'count' && value < 0 ? [] : [{ x, y, panel: columnLabel(columns[j]) }];
      });
    });
    return { name: shared ? 'All patients' : subgroupName(k), mark: 'line', points };
  });
  return [
    {
      kind: 'plot',
      title: 'Chance of a gap against the value',
      caption:
        'A rising curve means that high values go missing more often. The curves rest on the assumed shape of each ' +
        `subgroup.${all.length > MOST_CURVES ? ` The ${MOST_CURVES} columns with most gaps are shown.` : ''}`,
      x: { title: 'Value, in standard deviations from the observed mean' },
      y: { title: 'Chance of a gap', format: 'percent', domain: [0, 1] },
      series,
    },
  ];
}
