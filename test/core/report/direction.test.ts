import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isolatedText, stretchesOf } from '../../../core/report/direction';
import { run } from '../../../core/report/word/text';

const marked = (text) => isolatedText(text).replaceAll('\u2067', '«').replaceAll('\u2069', '»');

test.each([
  ['לחץ דם: 12 (30%)', '«לחץ דם»: 12 (30%)'],
  ['גיל, ضغط الدم and x', '«גיל», «ضغط الدم» and x'],
  ['"גיל_2" = -0.5', '"«גיל_2»" = -0.5'],
  ['משקל (ק"ג) 70', '«משקל (ק"ג)» 70'],
  ['הגיל חסר ב 12 חולים, בעיקר נשים.', '«הגיל חסר ב 12 חולים, בעיקר נשים.»'],
  ['age\u202e 12 to 34', 'age 12 to 34'],
  ['血圧 1.5', '血圧 1.5'],
])('%s is set apart as %s', (text, expected) => expect(marked(text)).toBe(expected));

test('no character is lost or added', () => {
  const unit = fc.constantFrom(...'אבض1 .,:()"a_\u202e\n');
  fc.assert(
    fc.property(fc.string({ unit }), (text) => {
      expect(stretchesOf(text).reduce((whole, stretch) => whole + stretch.text, '')).toBe(text);
    }),
  );
});

test('Word gets the name and the figures in separate runs', () => {
  expect(run('גיל: 12')).toMatch(/^<w:r><w:rPr><w:rtl\/><\/w:rPr><w:t [^>]*>גיל<\/w:t><\/w:r><w:r><w:t [^>]*>: 12</);
});
