/**
 * A big-endian, weighted SPSS file as old versions wrote it: no long names, and at most a code page.
 * Its rows are (2.5, word), (7, blank) and (missing, word), which is what pyreadstat 1.3.8 reads.
 */
export function buildOldSpss({ word = '\x80uro', codePage = 1252, statedRows = 3 } = {}) {
  const integers = (...values) => Buffer.from(Int32Array.from(values).buffer).swap32();
  const double = (value) => Buffer.from(Float64Array.of(value).buffer).swap64();
  const text = (value, width = 8) => Buffer.from(value.padEnd(width), 'latin1');
  return Buffer.concat([
    ...[text('$FL2', 64), integers(2, 2, 1, 1, statedRows), double(100), text('01 Jan 9900:00:00', 84)],
    ...[integers(2, 0, 0, 0, 0x050802, 0x050802), text('DOSE')],
    ...[integers(2, 8, 0, 0, 0x010800, 0x010800), text('WORD')],
    integers(7, 3, 4, 8, 6, 0, 0, -1, 1, 1, 1, codePage),
    integers(999, 0),
    ...[Buffer.from([253, 253, 107, 254, 255, 253, 252, 0]), double(2.5), text(word), text(word)],
  ]);
}
