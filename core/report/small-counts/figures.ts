/**
 * Finds the figures in a text that may count patients. Every whole number and percentage is taken to, unless its
 * neighbouring words are known to make it something else. So wording that nobody foresaw is hidden, not let through.
 */

export interface Figure {
  start: number;
  end: number;
  /** A percentage is held as a fraction. */
  value: number;
  percent: boolean;
}

/** What is counted without counting patients. Also tested on a table's headings and a fact's label. */
const OTHER_UNITS =
  'columns?|variables?|predictors?|features?|terms?|parameters?|coefficients?|levels?|patterns?|subgroups?|' +
  'imputations?|imputed data sets?|data sets?|iterations?|epochs?|starts?|folds?|replicates?|resamples?|draws?|' +
  'donors?|times|chains?|methods?|analyses|fits?|comparisons?|warnings?|units?|degrees of freedom|degrees?|standard|decimals?|steps?|seed|shift|delta|rank';
const OTHER_HEADING = new RegExp(`^(?:${OTHER_UNITS})(?: \\(.*\\))?$`, 'i');
const OTHER_AFTER = new RegExp(
  `^(?: of (?:the )?[\\d,]+)?\\s(?:(?:other|more|auxiliary|chosen) )?(?:${OTHER_UNITS})\\b`,
  'i',
);
const OTHER_NAMES =
  'analysis|result|chain|subgroup|imputation|chapter|section|part(?: \\d+ of)?|base|seed|order|line at|interval reache[sd]|' +
  'difference under|shift of';
const OTHER_BEFORE = new RegExp(String.raw`(?:\b(?:in|ex)cludes?|\b(?:${OTHER_NAMES})|\b[mk] =|” =)\s$`, 'i');
const CONFIDENCE = /^\s(?:\w+ )?(?:CI|intervals?|confidence|limits?)\b|^\s(?:Wald|t)\b/;

export const PATIENT_NOUNS = 'row|patient|participant|case|record|cell|value|event|death|gap|outcome';
const PATIENTS_AFTER = new RegExp(`^\\s(?:[a-z]+ )?(?:${PATIENT_NOUNS})s?\\b`, 'i');

const NUMBER_WORDS = 'one two three four five six seven eight nine ten'.split(' ');
/** Quoted names, what is already hidden, the start of a numbering, a year of publication and a formula. */
const KEPT = String.raw`“[^”]*”|"[^"]*"|\[(?:<\d+|[\d,]+–[\d,]+)\]|\b0, 1, 2 and so on|\((?:19|20)\d\d\)|\b1 − `;
const PERCENT = String.raw`[<>]?\d+(?:\.\d+)?%`;
/** Not within a word, a decimal or a signed number. */
const WHOLE = String.raw`(?<![\p{L}\d_.−+]|\d,|(?<!\d)-)\d+(?:,\d{3})*(?![\p{L}\d_]|[.,]\d)`;
const ANY_NUMBER_WORD = NUMBER_WORDS.map((word) => `[${word[0]}${word[0].toUpperCase()}]${word.slice(1)}`).join('|');
const IN_WORDS = String.raw`(?<![Nn]o )\b(?:${ANY_NUMBER_WORD}|[Aa] single)(?= (?:${PATIENT_NOUNS})s?\b)`;

export function countsOtherThings(heading: string): boolean {
  return OTHER_HEADING.test(heading);
}

/** `names` are those of columns and terms, whose digits count nothing: "Stage: 3 vs 1". */
export function figureFinder(names: readonly string[]): (text: string) => Figure[] {
  const literals = [...new Set(names)]
    .filter((name) => /\d/.test(name) && /\p{L}/u.test(name))
    .sort((first, second) => second.length - first.length)
    .map((name) => `${name.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')}(?!\\d)`);
  const pattern = new RegExp(`${[KEPT, ...literals].join('|')}|(${PERCENT})|(${WHOLE})|(${IN_WORDS})`, 'gu');

  return (text) =>
    [...text.matchAll(pattern)].flatMap(({ 0: found, 1: percent, 2: whole, 3: word, index: start }): Figure[] => {
      const end = start + found.length;
      const [before, after] = [text.slice(0, start), text.slice(end)];
      const figure = (value: number): Figure[] => [{ start, end, value, percent: percent !== undefined }];
      if (word) return figure(Math.max(1, NUMBER_WORDS.indexOf(word.toLowerCase()) + 1));
      if (percent) {
        return percent === '95%' && CONFIDENCE.test(after) ? [] : figure(Number(percent.replace(/[<>%]/g, '')) / 100);
      }
      if (!whole || OTHER_AFTER.test(after) || (OTHER_BEFORE.test(before) && !PATIENTS_AFTER.test(after))) return [];
      return figure(Number(whole.replaceAll(',', '')));
    });
}
