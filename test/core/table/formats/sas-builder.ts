// Builds small SAS data sets in the variants that no free program writes.
// pyreadstat 1.3.8 reads the same rows from each of VARIANTS.
const PAGE = 4096;
const ROW = 48;
const MAGIC = '000000000000000000000000c2ea8160b31411cfbd92080009c7318c181f1011';

/** A double, a 3-byte number and a Windows-1252 text. */
export const ROWS = Array.from({ length: 12 }, (_, row) => [row + 0.1, 100 * row, `€${'ab'.repeat(row)}`]);
export const DELETED = [1, 10];

export const VARIANTS = [4, 8].flatMap((word) =>
  [true, false].flatMap((little) =>
    ['none', 'runs', 'ross'].flatMap((packing) => [false, true].map((edited) => ({ word, little, packing, edited }))),
  ),
);

/** With `edited`, the rows DELETED are marked so, and a packed row has moved to the next page. */
export function buildSas({ word, little, packing, edited }) {
  const block = (length, fields) => {
    const bytes = Buffer.alloc(length);
    for (const [at, size, value] of fields) {
      const field = Buffer.from(
        BigInt.asUintN(8 * size, BigInt(value))
          .toString(16)
          .padStart(2 * size, '0'),
        'hex',
      );
      (little ? field.reverse() : field).copy(bytes, at);
    }
    return bytes;
  };
  const words = (length, values, more = []) =>
    block(length, [...values.map((value, at) => [at * word, word, value]), ...more]);
  const sizeSignature = (value) => (word === 8 && !little ? value << 32n : value);
  const reference = (at, offset, length) => [
    [at + 2, 2, offset],
    [at + 4, 2, length],
  ];
  const listing = (signature, size, fields) =>
    words(2 * word + 12 + size, [signature], [[word, 2, size + 8], ...fields]);

  const method = { none: '        ', runs: 'SASYZCRL', ross: 'SASYZCR2' }[packing];
  const texts = listing(-3, 28, []);
  texts.write(`${method}dosecodenote`, word + 12, 'latin1');
  const sizesLength = word === 8 ? 808 : 480;
  const places = [
    [0, 8, 1],
    [8, 3, 1],
    [11, 37, 2],
  ];
  const subheaders = [
    words(
      sizesLength,
      [sizeSignature(0xf7f7f7f7n), 0, 0, 0, 0, ROW, ROWS.length, edited ? DELETED.length : 0],
      [[15 * word, word, 3], ...(packing === 'none' ? [] : reference(sizesLength - 118, 12, 8))],
    ),
    words(3 * word, [sizeSignature(0xf6f6f6f6n), 3]),
    texts,
    listing(
      -1,
      24,
      places.flatMap((_, at) => reference(word + 8 + 8 * at, 20 + 4 * at, 4)),
    ),
    listing(
      -4,
      3 * (word + 8),
      places.flatMap(([offset, width, type], index) => {
        const at = (word + 8) * (index + 1);
        return [
          [at, word, offset],
          [at + word, 4, width],
          [at + word + 6, 1, type],
        ];
      }),
    ),
    ...places.map(() => words(40 + 3 * word, [-1026])),
  ].map((bytes) => ({ bytes, state: 0 }));

  const rows = ROWS.map(([dose, code, note]) => {
    const double = (value, width) => {
      const bytes = Buffer.alloc(8);
      bytes.writeDoubleBE(value);
      return little ? bytes.subarray(0, width).reverse() : bytes.subarray(0, width);
    };
    return Buffer.concat([
      double(dose, 8),
      double(code, 3),
      Buffer.from(note.replace('€', '\x80').padEnd(37), 'latin1'),
    ]);
  });
  const isDeleted = (row) => edited && DELETED.includes(row);

  const page = (type, entries, plain = []) => {
    const bytes = Buffer.alloc(PAGE);
    let end = PAGE;
    entries.forEach(({ bytes: content, state, forward }, index) => {
      if (content) content.copy(bytes, (end -= content.length));
      const pointer = words(3 * word, forward ?? [end, content.length], [
        [2 * word, 1, state],
        [2 * word + 1, 1, 1],
      ]);
      pointer.copy(bytes, 4 * word + 8 + 3 * word * index);
    });
    const start = Math.ceil((4 * word + 8 + 3 * word * entries.length) / 8) * 8;
    plain.forEach((row, index) => {
      rows[row].copy(bytes, start + ROW * index);
      if (isDeleted(row)) bytes[end - 2 + (index >> 3)] |= 0x80 >> (index % 8);
    });
    const counts = [type | (plain.some(isDeleted) ? 0x80 : 0), entries.length + plain.length, entries.length];
    const unused = end - 2 - start - ROW * plain.length;
    words(
      4 * word + 8,
      [0, 0, 0, unused],
      counts.map((count, at) => [4 * word + 2 * at, 2, count]),
    ).copy(bytes);
    return bytes;
  };

  const packedPages = () => {
    const entries = rows.map((bytes, row) =>
      row === 2
        ? { bytes, state: 0 }
        : { bytes: (packing === 'runs' ? packRuns : packRoss)(bytes), state: isDeleted(row) ? 5 : 4 },
    );
    if (edited) entries.push({ ...entries.splice(0, 1, { state: 3, forward: [2, 10] })[0], state: 6 });
    return [page(0, [...subheaders, ...entries.slice(0, 3)]), page(0, entries.slice(3))];
  };
  const pages =
    packing === 'none'
      ? [page(0x200, subheaders, [0, 1, 2]), page(0x100, [], [...rows.keys()].slice(3))]
      : packedPages();

  const padding = word - 4;
  const header = block(1024, [
    [196 + padding, 4, 1024],
    [200 + padding, 4, PAGE],
    [204 + padding, word, pages.length],
  ]);
  header.write(MAGIC, 'hex');
  header[32] = header[35] = word === 8 ? 0x33 : 0x22;
  header[37] = Number(little);
  header[70] = 62;
  header.write('9.0401M2', 216 + 2 * padding);
  return Buffer.concat([header, ...pages]);
}

/** The filled part in copies of up to 16 bytes, then the blanks as one run. */
function packRuns(row) {
  const filled = row.toString('latin1').trimEnd().length;
  const packed = [];
  for (let at = 0; at < filled; at += 16) {
    const piece = row.subarray(at, Math.min(filled, at + 16));
    packed.push(0x80 + piece.length - 1, ...piece);
  }
  const blanks = ROW - filled;
  return Buffer.from([...packed, ...(blanks >= 17 ? [0x60, blanks - 17] : [0xe0 + blanks - 2])]);
}

/** The filled part as plain bytes, then the blanks as one run. */
function packRoss(row) {
  const filled = row.toString('latin1').trimEnd().length;
  const blanks = ROW - filled;
  const run = blanks >= 19 ? [0x10 + ((blanks - 19) % 16), (blanks - 19) >> 4, 32] : [blanks - 3, 32];
  const packed = [];
  for (let at = 0; at <= filled; at += 16) {
    const control = filled < at + 16 ? 0x8000 >> (filled - at) : 0;
    packed.push(control >> 8, control & 255, ...row.subarray(at, Math.min(filled, at + 16)));
  }
  return Buffer.from([...packed, ...run]);
}
