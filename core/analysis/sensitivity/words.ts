import { countOf, formatSignificant, listOf } from '../../common/words';
import { columnLabel } from '../../table/column';
import { conclusionOf, nullValue } from '../../models/conclusion';
import type { Tipping } from './search';
import type { Curve, ShiftedFit } from './sensitivity';
import type { ShiftSetup } from './setup';

function figure(value: number, digits = 3): string {
  return formatSignificant(value, digits).replace('-', '−');
}

/** "−50", "+2.5"; for a binary column "odds × 0.5". */
export function nameDelta({ odds }: ShiftSetup, delta: number): string {
  const short = (value: number): string =>
    Number(value.toPrecision(3)).toLocaleString('en-US', { maximumSignificantDigits: 3 });
  return odds
    ? `odds × ${short(Math.exp(delta))}`
    : `${delta > 0 ? '+' : delta < 0 ? '−' : ''}${short(Math.abs(delta))}`;
}

export function unshifted({ fits }: Curve): ShiftedFit {
  return fits[fits.findIndex(({ delta }) => delta === 0)];
}

/** "the 212 missing values of “CD4” where Arm is placebo". */
function nameGaps({ rows, column, where }: ShiftSetup): string {
  return `the ${countOf(rows.length, 'missing value')} of “${columnLabel(column)}”${where ? ` where ${where}` : ''}`;
}

export function headlineOf(setup: ShiftSetup, curve: Curve): string {
  const { model, odds, standardDeviation } = setup;
  const { estimate } = unshifted(curve);
  const none = nullValue(model.effect);
  const includes = conclusionOf(estimate) === 0;
  const opening =
    `If values are missing at random, the 95% interval of the ${model.effect} for “${estimate.label}” ` +
    `${includes ? 'includes' : 'excludes'} ${none}.`;
  if (curve.tippings.length === 0) {
    const [from, to] = [curve.fits[0].delta, curve.fits[curve.fits.length - 1].delta];
    const scaled = odds
      ? ''
      : ` (${figure(from / standardDeviation, 2)} to ${figure(to / standardDeviation, 2)} standard deviations)`;
    return (
      `${opening} There is no tipping point in the range: that holds for every shift tried of ${nameGaps(setup)}, ` +
      `from ${nameDelta(setup, from)} to ${nameDelta(setup, to)}${scaled}.`
    );
  }
  return [opening, ...curve.tippings.map((tipping, index) => describeTipping(setup, tipping, none, index === 0))].join(
    ' ',
  );
}

function describeTipping(setup: ShiftSetup, { delta, beyond }: Tipping, none: number, first: boolean): string {
  const { odds, standardDeviation } = setup;
  const change = beyond === 0 ? `reaches ${none}` : `lies wholly ${beyond > 0 ? 'above' : 'below'} ${none}`;
  const gaps = first ? nameGaps(setup) : 'them';
  const shift = odds
    ? `among ${gaps}, the odds of “${odds.of}” are ${figure(Math.exp(delta))} times those of similar patients with a value`
    : `${first ? gaps : 'they'} are on average ${figure(Math.abs(delta))} ${delta > 0 ? 'higher' : 'lower'} than ` +
      'in similar patients with a value, ' +
      `which is ${figure(Math.abs(delta) / standardDeviation, 2)} times the observed standard deviation (${figure(standardDeviation)})`;
  return `${first ? 'That conclusion changes, as the interval' : 'In the other direction, it'} ${change}${first ? ',' : ''} if ${shift}.`;
}

export function meaningOfDelta(setup: ShiftSetup): string {
  const { odds, column, where } = setup;
  const similar = 'patients who have a value and are alike in every other column of the analysis';
  const meaning = odds
    ? `For ${nameGaps(setup)}, the odds of “${odds.of}” are a multiple of those of ${similar}; delta is its logarithm.`
    : `The shift (delta) is in the column's own units: it is the mean of ${nameGaps(setup)} minus that of ${similar}.` +
      (column.staysCount ? ' A shifted count stops at zero.' : '');
  return `${meaning} No shift means missing at random (MAR). Observed values are never changed${where ? ', and the other gaps are imputed under MAR' : ''}.`;
}

export function accountOf(setup: ShiftSetup, { fits }: Curve): string {
  const { model, settings, odds } = setup;
  const range = listOf(
    [fits[0], fits[fits.length - 1]].map(({ delta }) => nameDelta(setup, delta)),
    'to',
  );
  return (
    `Departures from MAR were examined by delta-adjusted multiple imputation by chained equations (${settings.m} ` +
    `imputations, ${countOf(settings.iterations, 'iteration')}). At every iteration, ` +
    (odds
      ? `the odds of “${odds.of}” were multiplied for ${nameGaps(setup)}`
      : `a constant was added to the draws for ${nameGaps(setup)}`) +
    ` (${range}), with the same random numbers for each shift. ${model.name} was pooled by Rubin's rules. The tipping ` +
    `point was defined as the smallest shift at which a limit of the 95% interval reached ${nullValue(model.effect)}.`
  );
}
