import type { RawColumn, RawTable } from '../raw-table';
import { isDictionaryHeader } from './fields';

/** REDCap's own columns, and a checkbox in a raw or a label export. */
const TELLING_NAME = /^redcap_|^[a-z]\w*___\w+$| \(choice=.*\)$/;

/** What to tell an analyst who has opened a file from REDCap without a dictionary. */
export function recognise({ columns }: RawTable): string | undefined {
  const names = columns.map(({ name }) => name);
  if (isDictionaryHeader(names)) {
    return 'This is a REDCap data dictionary, which holds no patients. Open the export of the data, then add this to it.';
  }
  if (!names.some((name) => TELLING_NAME.test(name)) && !columns.some(isFormStatus)) return undefined;
  return (
    'This looks like a REDCap export. Add its data dictionary to get labels, and to tell the questions that were ' +
    'never asked from those that are missing.'
  );
}

/** Any table may have a "chemo_complete" of 0 and 1, but REDCap writes 2 for complete. */
function isFormStatus({ name, numbers, texts }: RawColumn): boolean {
  if (name === 'Complete?') return texts.includes('Complete') || texts.includes('Incomplete');
  return name.endsWith('_complete') && numbers.includes(2) && !numbers.some((value) => value > 2);
}
