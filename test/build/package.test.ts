import { expect, test } from 'vitest';
import { offerOnWindows } from '../../build/package/associations';
import { configure } from '../../build/package/configuration';
import { planPackage } from '../../build/package/plan';

const official = { source: 'official', version: '45.0.0', executablePath: '/official/electron' };
const offline = { source: 'offline', version: '33.2.1', executablePath: '/offline/electron' };

test('packaging fails without TensorFlow, unless told to leave it out', () => {
  expect(() => planPackage({}, official, undefined)).toThrow(/--without-tensorflow/);
  expect(planPackage({ withoutTensorFlow: true }, official, undefined).makesInstallers).toBe(true);
  expect(planPackage({ withoutTensorFlow: true }, official, '/native').nativePackage).toBeUndefined();
});

test('the offline Electron gives a test build and never an installer', () => {
  expect(planPackage({}, offline, '/native')).toMatchObject({
    productName: 'Lacuna test build',
    makesInstallers: false,
  });
  expect(() => planPackage({ release: true }, offline, '/native')).toThrow(/must not be released/);
  const release = planPackage({ release: true }, official, '/native');
  expect(release).toMatchObject({ productName: 'Lacuna', makesInstallers: true });
  expect(configure(release, '/output').electronDist).toBeUndefined();
});

test('studies are owned, and spreadsheets only offered', () => {
  const { fileAssociations, mac, linux } = configure(planPackage({}, official, '/native'), '/output');
  expect(fileAssociations.map(({ ext }) => ext)).toEqual(['lacuna']);
  expect(mac.fileAssociations).toMatchObject([{ rank: 'Alternate', ext: expect.arrayContaining(['csv', 'xlsx']) }]);
  expect(linux.mimeTypes).toContain('text/csv');
  // The default program is the unnamed value of the extension's own key.
  expect(offerOnWindows()).toContain('Classes\\.xlsx\\OpenWithProgids"');
  expect(offerOnWindows()).not.toMatch(/Classes\\\.\w+"/);
});
