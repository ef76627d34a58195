import type { DatasetSummary } from '../../core/table/summary';

/** The reader's warnings, without those that say the same as a question or a suggestion. */
export function remarksOf({ warnings, queries }: DatasetSummary): string[] {
  return warnings.filter(
    (warning) => !queries.some(({ message }) => warning.includes(message) || message.includes(warning)),
  );
}

export function countToCheck(data: DatasetSummary): number {
  return data.queries.length + remarksOf(data).length;
}
