/**
 * Left alone, Unicode's bidirectional algorithm (UAX #9) draws the numbers and punctuation that follow a Hebrew or
 * Arabic name on its left, in reverse order. So each right-to-left stretch is set apart from the sentence around it.
 */

export interface Stretch {
  text: string;
  isRightToLeft: boolean;
}

/** The blocks of right-to-left scripts, with their own digits and punctuation. */
const SCRIPTS = String.raw`\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}`;
/** Invisible, and able to reverse the rest of a line. */
const CONTROLS = String.raw`\u200f\u202a-\u202e\u2066-\u2069`;
const LETTER = `[${SCRIPTS}${CONTROLS}]`;
const WORD = String.raw`${LETTER}(?:[\d_./'"\p{Join_Control}-]*${LETTER})*(?:_?\d+)?`;
const WORDS = String.raw`${WORD}(?: +(?:\d+ +)?${WORD})*`;
/** It ends at the commas, colons and signs with which Lacuna joins names, but takes in a unit in brackets. */
const NAME = new RegExp(String.raw`(${WORDS}(?: ?\(${WORDS}\))?)`, 'u');
const LEFT_TO_RIGHT_LETTER = new RegExp(String.raw`[^\P{L}${SCRIPTS}]`, 'gu');
const SCRIPT_LETTER = new RegExp(`[${SCRIPTS}]`, 'gu');
const CONTROL = new RegExp(`[${CONTROLS}]`, 'gu');

/** Joined again, the stretches are the text. */
export function stretchesOf(text: string): Stretch[] {
  const parts = text.split(NAME);
  if (parts.length > 1 && isRightToLeftProse(text, parts[0])) return [{ text, isRightToLeft: true }];
  const stretches = parts.map((part, index) => ({ text: part, isRightToLeft: index % 2 === 1 }));
  return parts.length === 1 ? stretches : stretches.filter((stretch) => stretch.text !== '');
}

/** An analyst's own sentences, whose clauses must follow each other from the right. Lacuna's have English in them. */
function isRightToLeftProse(text: string, opening: string): boolean {
  const count = (letters: RegExp): number => text.match(letters)?.length ?? 0;
  return opening === '' && /[.!?\u061f]\s*$/.test(text) && 10 * count(LEFT_TO_RIGHT_LETTER) < count(SCRIPT_LETTER);
}

/** By markup, so that text copied from the page has no character added. */
export function isolatedHtml(text: string, escape: (text: string) => string): string {
  return stretchesOf(text)
    .map((stretch) => (stretch.isRightToLeft ? `<span dir="rtl">${escape(stretch.text)}</span>` : escape(stretch.text)))
    .join('');
}

/** By Unicode's invisible isolates, where there is no markup. */
export function isolatedText(text: string): string {
  return stretchesOf(withoutControls(text))
    .map((stretch) => (stretch.isRightToLeft ? `\u2067${stretch.text}\u2069` : stretch.text))
    .join('');
}

export function withoutControls(text: string): string {
  return text.replace(CONTROL, '');
}
