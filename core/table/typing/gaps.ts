import type { Cells } from '../cells';
import type { GapKind, Gaps } from '../column';

/** How each gap was written, and why. */
export function gapsOf({ raw, gapKinds, textCounts }: Cells): Gaps | undefined {
  const { numbers, marks, declared } = raw;
  const unasked = textCounts[0] > 0 ? (declared?.notApplicable ?? []) : [];
  const isTold = (kind: GapKind | undefined, position: number): boolean =>
    kind !== undefined && textCounts[position] > 0 && (kind.code !== '' || !!kind.reason || !!kind.notApplicable);
  if (unasked.length === 0 && !gapKinds.some(isTold)) return undefined;

  const kinds = gapKinds.filter((kind) => kind !== undefined);
  // Where the gaps come first among the texts, as in any column of plain numbers, the marks say it all.
  if (unasked.length === 0 && kinds.every((kind, position) => kind === gapKinds[position]))
    return { kinds, kindOfRow: marks };

  let next = 0;
  const kindOfText = Uint32Array.from(gapKinds, (kind) => (kind ? next++ : 0));
  const kindOfRow = new (kinds.length + unasked.length > 256 ? Uint32Array : Uint8Array)(marks.length);
  for (let row = 0; row < marks.length; row++) if (Number.isNaN(numbers[row])) kindOfRow[row] = kindOfText[marks[row]];
  for (const { rows, reason } of unasked) {
    const position = kinds.push({ code: '', reason, notApplicable: true }) - 1;
    for (let row = 0; row < marks.length; row++) {
      if (rows[row] && kindOfRow[row] === 0 && Number.isNaN(numbers[row])) kindOfRow[row] = position;
    }
  }
  return { kinds, kindOfRow };
}
