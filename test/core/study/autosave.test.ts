import { readdirSync, renameSync, rmSync, statSync, utimesSync } from 'node:fs';
import { uptime } from 'node:os';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { Autosave, readAutosave } from '../../../core/study/autosave';
import { DEATH, IMPUTED, sampleStudy, scratchFolder } from './support';

vi.mock('node:os', async (original) => {
  const os = await original();
  return { ...os, uptime: vi.fn(os.uptime) };
});

const LABEL = { name: 'a.lacuna', file: { path: '/studies/a.lacuna', stamp: 'abc' } };

async function autosaved() {
  const [root, study] = [join(scratchFolder(), 'autosave'), await sampleStudy([DEATH, IMPUTED])];
  const autosave = new Autosave(root);
  await autosave.write(study, LABEL);
  return { root, study, autosave, folder: autosave.folder };
}

test('a change rewrites neither the data nor a result, and a removed result goes', async () => {
  const { study, autosave, folder } = await autosaved();
  const parts = () =>
    readdirSync(folder)
      .filter((name) => /^(data|result)/.test(name))
      .map((name) => [name, statSync(join(folder, name), { bigint: true }).ctimeNs]);
  const before = parts();
  const changed = { ...study, runs: [{ ...study.runs[0], note: 'Later' }] };
  await autosave.write(changed, LABEL);
  expect(before).toHaveLength(5);
  expect(parts()).toEqual(before.slice(0, 3));
  expect(await readAutosave(folder)).toEqual({ study: changed, file: LABEL.file });
});

test.skipIf(process.platform === 'win32')('only the user can read it', async () => {
  const { root, folder } = await autosaved();
  const paths = [root, folder, ...readdirSync(folder).map((name) => join(folder, name))];
  expect(paths.filter((path) => statSync(path).mode & 0o077)).toEqual([]);
});

test('an open window’s work is not offered, unless its process id has passed to another program', async () => {
  const { root, autosave, folder } = await autosaved();
  expect(await autosave.recoverable()).toEqual([]);
  const id = `${process.ppid}-${crypto.randomUUID()}`;
  renameSync(folder, join(root, id));
  expect(await autosave.recoverable()).toEqual([]);
  utimesSync(join(root, id), 0, 0);
  expect(await autosave.recoverable()).toMatchObject([{ id, name: 'a.lacuna' }]);
  expect(await autosave.abandoned('..')).toBeUndefined();
});

test('a damaged autosave is refused and kept, and one that was never finished is cleared away', async () => {
  const { root, folder } = await autosaved();
  rmSync(
    join(
      folder,
      readdirSync(folder).find((name) => name.startsWith('result-2')),
    ),
  );
  await expect(readAutosave(folder)).rejects.toThrow(/unsaved work on a.lacuna is damaged: result 2/);
  expect(await new Autosave(root).recoverable()).toHaveLength(1);
  rmSync(join(folder, 'study.json'));
  expect(await new Autosave(root).recoverable()).toEqual([]);
  expect(readdirSync(root)).toEqual([]);
});

test.runIf(process.platform === 'linux')(
  'a window that has slept since its last heartbeat still owns its autosave',
  async () => {
    const { root, folder, autosave } = await autosaved();
    const id = `${process.ppid}-${crypto.randomUUID()}`;
    renameSync(folder, join(root, id));
    // An hour passes, by the wall clock and since the computer started.
    const later = Date.now() + 3_600_000;
    const clock = vi.spyOn(Date, 'now').mockReturnValue(later);
    vi.mocked(uptime).mockReturnValueOnce(uptime() + 3600);
    const offered = await autosave.recoverable();
    clock.mockRestore();
    expect(offered).toEqual([]);
  },
);
