// The layout is that of "System File Format" in the GNU PSPP Developers Guide.
import { roundUp, type ByteReader } from '../byte-reader';

/** Rows, and the values in the dictionary, are made of slots of this many bytes. */
export const SLOT = 8;

/** Texts stay as bytes, because the encoding is named only at the end of the dictionary. */
export interface VariableRecord {
  /** Its first slot in a row. */
  slot: number;
  /** 0 for a number. */
  width: number;
  shortName: Buffer;
  label: Buffer;
  format: { type: number; width: number; decimals: number };
  /** With `hasRange`, the first two are the ends of a range. */
  missing: Buffer[];
  hasRange: boolean;
  valueLabels: { value: Buffer; label: Buffer }[];
}

export interface Records {
  variables: VariableRecord[];
  slotCount: number;
  /** By subtype. */
  extensions: Map<number, Buffer>;
}

const [VARIABLE, VALUE_LABELS, LABELLED_VARIABLES, DOCUMENT, EXTENSION, END] = [2, 3, 4, 6, 7, 999];
const CONTINUATION = -1;

/** Reads from the end of the header to the start of the data. */
export function readRecords(file: ByteReader): Records {
  const bySlot = new Map<number, VariableRecord>();
  const extensions = new Map<number, Buffer>();
  let [slotCount, slotsPromised] = [0, 0];
  for (let kind = file.int32(); kind !== END; kind = file.int32()) {
    if (kind === VARIABLE) {
      const variable = readVariable(file, slotCount);
      const continues = variable.width === CONTINUATION;
      file.require(continues === slotCount < slotsPromised, 'a text variable has the wrong width');
      if (!continues) {
        bySlot.set(slotCount, variable);
        slotsPromised += Math.max(1, Math.ceil(variable.width / SLOT));
      }
      slotCount++;
    } else if (kind === VALUE_LABELS) readValueLabels(file, bySlot);
    else if (kind === DOCUMENT) file.skip(80 * file.int32());
    else if (kind === EXTENSION) extensions.set(file.int32(), file.bytes(file.unsigned(4) * file.unsigned(4)));
    else throw file.damaged('its list of variables cannot be read');
  }
  file.skip(4);
  file.require(slotCount > 0 && slotCount === slotsPromised, 'its list of variables cannot be read');
  return { variables: [...bySlot.values()], slotCount, extensions };
}

function readVariable(file: ByteReader, slot: number): VariableRecord {
  const [width, hasLabel, missingCount, print] = file.list(5, () => file.int32());
  file.require(
    width >= CONTINUATION && width <= 255 && [0, 1].includes(hasLabel) && [-3, -2, 0, 1, 2, 3].includes(missingCount),
    'its list of variables cannot be read',
  );
  const shortName = file.bytes(SLOT);
  const labelLength = hasLabel ? file.unsigned(4) : 0;
  return {
    slot,
    width,
    shortName,
    label: file.bytes(roundUp(labelLength, 4)).subarray(0, labelLength),
    format: { type: (print >> 16) & 255, width: (print >> 8) & 255, decimals: print & 255 },
    missing: file.list(Math.abs(missingCount), () => file.bytes(SLOT)),
    hasRange: missingCount < 0,
    valueLabels: [],
  };
}

function readValueLabels(file: ByteReader, bySlot: Map<number, VariableRecord>): void {
  const labels = file.list(file.int32(), () => {
    const value = file.bytes(SLOT);
    const length = file.unsigned(1);
    return { value, label: file.bytes(roundUp(length + 1, SLOT) - 1).subarray(0, length) };
  });
  file.require(file.int32() === LABELLED_VARIABLES, 'its value labels cannot be read');
  for (const index of new Set(file.list(file.int32(), () => file.int32()))) {
    const variable = bySlot.get(index - 1);
    if (!variable) throw file.damaged('it has value labels for a variable that is not there');
    variable.valueLabels = variable.valueLabels.concat(labels);
  }
}
