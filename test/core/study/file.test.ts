import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { Refusal } from '../../../core/common/refusal';
import { openStudy, readStudy, stampOf, writeStudy } from '../../../core/study/file';
import { decodeData, encodeData } from '../../../core/study/plain-data';
import { DEATH, IMPUTED, SAMPLE_BYTES, sampleStudy, scratchFolder } from './support';

let study;
beforeAll(async () => {
  study = await sampleStudy([DEATH, IMPUTED, { ...DEATH, method: 'saem-logistic' }]);
  study.runs[1].note = 'Primär <b>分析</b>';
});

async function saved() {
  const folder = scratchFolder();
  const path = join(folder, 'a.lacuna');
  return { folder, path, stamp: await writeStudy(path, study) };
}

/** Rewrites a saved study with another zip library. */
async function edited(edit) {
  const { path } = await saved();
  const parts = unzipSync(readFileSync(path));
  const manifest = JSON.parse(strFromU8(parts['study.json']));
  edit(manifest, parts);
  writeFileSync(path, zipSync({ ...parts, 'study.json': strToU8(JSON.stringify(manifest)) }));
  return path;
}

function roundTrip(value) {
  const { json, arrays } = encodeData(value);
  return decodeData(json, Buffer.concat(arrays));
}

test('any plain data come back as they were', () => {
  const key = fc.oneof(fc.string(), fc.constantFrom('$type', '__proto__', 'items', 'text'));
  const values = [fc.double(), fc.string(), fc.boolean(), fc.constant(null), fc.float64Array(), fc.int16Array()];
  fc.assert(
    fc.property(fc.anything({ key, values, withMap: true, withSet: true }), (value) => {
      expect(roundTrip(value)).toEqual(value);
    }),
  );
});

test('arrays are little-endian, and one that is shared is stored once', () => {
  const shared = Float64Array.of(9, 1, 9).subarray(1, 2);
  const { arrays } = encodeData([Uint8Array.of(7), shared, shared]);
  expect(Buffer.concat(arrays).toString('hex')).toBe('07000000000000f03f');
  expect(() => encodeData({ when: new Date() })).toThrow('cannot hold');
  expect(() => decodeData('{"$type":"float64","offset":0,"length":1e12}', new Uint8Array(8))).toThrow('outside');
});

test('a study opens as it was saved, fitted models and imputations included', async () => {
  const { path, stamp, folder } = await saved();
  expect(study.runs[1].result.imputations).toHaveLength(3);
  expect(study.runs[2].result.fitted).toBeDefined();
  expect(await openStudy(path)).toEqual({ study, stamp });
  expect(await stampOf(path)).toBe(stamp);
  expect(readdirSync(folder)).toEqual(['a.lacuna']);
});

test('another program can take the data file out', async () => {
  const parts = unzipSync(readFileSync((await saved()).path));
  const { format, notice, source } = JSON.parse(strFromU8(parts['study.json']));
  expect([format, notice]).toEqual([1, expect.stringContaining('contains patient data')]);
  expect(parts[source.part.name]).toEqual(SAMPLE_BYTES);
});

test('a file that is cut or has a byte changed is refused, or else opens exactly as it was saved', async () => {
  const { path } = await saved();
  const whole = readFileSync(path);
  let refused = 0;
  for (let step = 0; step < 60; step++) {
    // Closer together at the end, where the zip's directory is.
    const position = Math.floor((whole.length - 1) * (1 - (step / 59) ** 3));
    const flipped = Buffer.from(whole);
    flipped[position] ^= 0x55;
    for (const bytes of [flipped, whole.subarray(0, Math.min(position, whole.length - 4))]) {
      writeFileSync(path, bytes);
      const outcome = await readStudy(path).catch((error) => error);
      if (outcome instanceof Refusal && ++refused)
        expect(outcome.message).toMatch(/^a\.lacuna .*damaged.*not been changed/);
      else expect(outcome).toEqual(study);
      expect(readFileSync(path).equals(bytes)).toBe(true);
    }
  }
  expect(refused).toBeGreaterThan(90);
});

test.each([
  [
    'a newer format',
    (manifest) => Object.assign(manifest, { format: 2, writtenBy: '9.0.0', runs: 'other' }),
    /newer Lacuna \(9\.0\.0, format 2\).*Update/,
  ],
  [
    'altered data',
    ({ source }, parts) => parts[source.part.name][200]++,
    /data file in it does not match its checksum/,
  ],
  ['a lost part', ({ runs }, parts) => delete parts[runs[1].arrays.name], /result 2 is missing/],
  ['a part listed twice', ({ runs }) => (runs[1].result = runs[0].result), /result 2 is listed twice/],
  ['a part outside it', ({ source }) => (source.part.name = '../x'), /not as expected, at "source.part.name"/],
  ['a number used twice', ({ runs }) => (runs[1].id = 1), /not as expected, at "runs"/],
  ['unknown settings', ({ settings }) => (settings.steps = [{ do: 'else' }]), /not as expected, at "settings.steps.0"/],
])('a study with %s is refused', async (_, edit, message) => {
  await expect(readStudy(await edited(edit))).rejects.toThrow(message);
});

test('a table under a study’s name is refused', async () => {
  const path = join(scratchFolder(), 'a.lacuna');
  writeFileSync(path, SAMPLE_BYTES);
  await expect(readStudy(path)).rejects.toThrow('is not a Lacuna study');
});

test.each([
  ['ENOSPC', 'the disk is full'],
  ['EROFS', 'the folder is read-only'],
])('a save that meets %s part-way says so, and leaves the earlier file whole', async (code, cause) => {
  const { folder, path, stamp } = await saved();
  const handle = await open(path);
  const append = vi.spyOn(Object.getPrototypeOf(handle), 'appendFile');
  onTestFinished(() => append.mockRestore());
  await handle.close();
  append.mockResolvedValueOnce(undefined).mockRejectedValue(Object.assign(new Error(code), { code }));

  await expect(writeStudy(path, { ...study, runs: [] })).rejects.toThrow(`a.lacuna could not be written: ${cause}`);
  expect(await stampOf(path)).toBe(stamp);
  expect(readdirSync(folder)).toEqual(['a.lacuna']);
});

test('what could not be opened again is not saved', async () => {
  const { path, stamp } = await saved();
  const runs = [{ ...study.runs[0], result: { ...study.runs[0].result, estimates: undefined } }];
  await expect(writeStudy(path, { ...study, runs })).rejects.toThrow('result 1 does not fit');
  expect(await stampOf(path)).toBe(stamp);
});

test.skipIf(process.platform === 'win32')('saving keeps permissions and links, and respects read-only', async () => {
  const { folder, path } = await saved();
  const link = join(folder, 'link.lacuna');
  symlinkSync(path, link);
  chmodSync(path, 0o660);
  await writeStudy(link, { ...study, runs: [] });
  expect([lstatSync(link).isSymbolicLink(), statSync(path).mode & 0o777]).toEqual([true, 0o660]);
  expect((await readStudy(path)).runs).toEqual([]);
  chmodSync(path, 0o440);
  await expect(writeStudy(path, study)).rejects.toThrow('a.lacuna is read-only');
});
