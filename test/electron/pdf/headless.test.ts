import { execFileSync, spawnSync } from 'node:child_process';
import { createServer } from 'node:http';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { profileDataset } from '../../../core/profile/profile';
import { renderReport } from '../../../core/report/html';
import { readSample } from '../../../core/table/sample';
import { printPdfWithElectron } from '../../../electron/pdf/headless';
import { numberedNames, resultOf, term } from '../../core/report/fixtures';

const hasPoppler = !spawnSync('pdftotext', ['-v']).error;
const pagesOf = (pdf) =>
  execFileSync('pdftotext', ['-layout', '-', '-'], { input: pdf, encoding: 'utf8' }).split('\f').slice(0, -1);

afterEach(() => vi.unstubAllEnvs());

describe.skipIf(!hasPoppler)('printing with Electron', { timeout: 120_000 }, () => {
  it('makes a tagged A4 file with numbered pages, repeated header rows and vector charts, with no display', async () => {
    vi.stubEnv('DISPLAY', '');
    vi.stubEnv('WAYLAND_DISPLAY', '');
    const dataset = await readSample('build/sample');
    const results = [resultOf({ estimates: numberedNames(60).map((name) => term(name, 0.2, 0.1)) })];
    const pdf = await printPdfWithElectron(
      await renderReport({ dataset, profile: profileDataset(dataset), results, date: new Date() }),
    );

    expect(execFileSync('pdfinfo', ['-'], { input: pdf, encoding: 'utf8' })).toMatch(/Tagged: +yes[^]*\(A4\)/);
    const raw = Buffer.from(pdf).toString('latin1');
    expect(raw.includes('/Outlines')).toBe(true);
    expect(raw.includes('/Subtype /Image')).toBe(false);

    // Spaces are dropped, since a PDF has only the positions of its letters.
    const pages = pagesOf(pdf).map((page) => page.replace(/\s+/g, ''));
    pages.forEach((page, index) => expect(page).toContain(`Page${index + 1}of${pages.length}`));
    expect(pages.filter((page) => page.startsWith('Supplement'))).toHaveLength(1);
    // exp(0.2 ± 1.96 × 0.1)
    const tablePages = pages.filter((page) => /measurement_\d+1\.221\.004to1\.49/.test(page));
    expect(tablePages.length).toBeGreaterThan(1);
    for (const page of tablePages) expect(page).toContain('TermOddsratio95%CI');
  });

  it('runs no script and fetches nothing, even for a page without a policy', async () => {
    const requests = [];
    const server = createServer((request, response) => response.end(String(requests.push(request.url))));
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    try {
      const address = `http://127.0.0.1:${server.address().port}`;
      const pdf = await printPdfWithElectron(
        `<link rel="stylesheet" href="${address}/style"><p>Unchanged</p><img src="${address}/image">` +
          '<script>document.querySelector("p").textContent = "Scripted"</script>',
      );
      expect(pagesOf(pdf)[0]).toContain('Unchanged');
      expect(requests).toEqual([]);
    } finally {
      server.close();
    }
  });
});
