import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { axeFindings, hasVisibleFocus, layoutFaults } from './support/access';
import { launchApp } from './support/app';
import { SAMPLE_PATH, writeText } from './support/files';

/** A folder to fill with a picture of every view, to look at. */
const PICTURES = process.env.LACUNA_SCREENSHOTS;

let app, page;
beforeAll(async () => {
  app = await launchApp();
  page = app.page;
  page.setDefaultTimeout(30_000);
  await app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setContentSize(1280, 720));
  await page.evaluate(() => {
    const region = document.querySelector('.announcer[aria-live]');
    window.heard = [];
    new MutationObserver(() => window.heard.push(region.textContent)).observe(region, { childList: true });
  });
});
afterAll(() => app?.close());

const role = (kind, name) => page.getByRole(kind, { name, exact: true });
const press = (key) => page.keyboard.press(key);
const heard = () => page.evaluate(() => window.heard);
const expectFocus = () => expect.poll(() => hasVisibleFocus(page), { timeout: 5000 }).toBe(true);
const settled = () =>
  page.waitForFunction(() => !document.querySelector('.waiting, .chart:empty, .task-bar, .scroller[aria-busy=true]'));

/** Presses Tab or Shift+Tab until `target` has the focus, which must be seen at every stop. */
async function tabTo(target) {
  const element = await target.elementHandle();
  for (let presses = 0; presses < 80; presses++) {
    const key = await element.evaluate((wanted) => {
      if (wanted === document.activeElement) return undefined;
      const isBehind = document.activeElement.compareDocumentPosition(wanted) & Node.DOCUMENT_POSITION_PRECEDING;
      return isBehind ? 'Shift+Tab' : 'Tab';
    });
    if (!key) return;
    await press(key);
    await expectFocus();
  }
  throw new Error(`Tab does not reach ${target}`);
}

async function activate(target) {
  await tabTo(target);
  await press('Enter');
}

async function typeColumns(field, names) {
  await tabTo(role('combobox', field));
  for (const name of names) {
    await page.keyboard.type(name);
    await press('Enter');
  }
  await press('Escape');
}

async function arrowTo(group, name) {
  const wanted = page.getByRole('radio', { name });
  await tabTo(page.locator(`[name=${group}]:checked`));
  for (let presses = 0; presses < 30; presses++) {
    await press('ArrowDown');
    if (await wanted.isChecked()) return;
  }
  throw new Error(`the arrows do not reach ${name}`);
}

async function zoomTo(factor) {
  await app.electron.evaluate(
    ({ BrowserWindow }, factor) => BrowserWindow.getAllWindows()[0].webContents.setZoomFactor(factor),
    factor,
  );
  await page.waitForFunction((width) => innerWidth === width, 1280 / factor);
}

/** Checks the view in light at 1280 x 720, and in dark at 200%; for pictures, in all four ways. */
async function inspect(view) {
  const looks = [
    ['light', 1],
    ['dark', 2],
    ...(PICTURES
      ? [
          ['light', 2],
          ['dark', 1],
        ]
      : []),
  ];
  for (const [position, [colorScheme, factor]] of looks.entries()) {
    await page.emulateMedia({ colorScheme });
    await zoomTo(factor);
    await page.waitForFunction((scheme) => document.documentElement.style.colorScheme === scheme, colorScheme);
    await settled();
    const where = `${view}, ${colorScheme}, ${100 * factor}%`;
    if (position < 2) expect.soft([...(await layoutFaults(page)), ...(await axeFindings(page))], where).toEqual([]);
    if (!PICTURES) continue;
    // For the charts to be redrawn, and the frame to reach the screen.
    await page.waitForTimeout(400);
    const picture = await app.electron.evaluate(async ({ BrowserWindow }) =>
      (await BrowserWindow.getAllWindows()[0].capturePage()).toPNG().toString('base64'),
    );
    writeFileSync(join(PICTURES, `${factor}-${colorScheme}-${view}.png`), picture, 'base64');
  }
  await zoomTo(1);
}

async function inspectTabs(step, more = async () => {}) {
  for (const [position, tab] of (await page.getByRole('tab').all()).entries()) {
    await tab.click();
    await more(await tab.innerText());
    await inspect(`${step} ${position + 1}`);
  }
}

async function inspectDialog(button) {
  await app.button(button).click();
  await page.getByRole('dialog').waitFor();
  await inspect(button.replace('…', ''));
  await press('Escape');
}

test('the first screen passes axe and fits', () => inspect('Welcome'));

test('the main job takes key presses only, and the focus is never lost', async () => {
  await app.answerDialogs(SAMPLE_PATH);
  await activate(app.button('Open a file…'));
  await app.shows('Data');
  await expectFocus();

  await tabTo(role('grid', 'Data'));
  await press('ArrowRight');
  await press('ArrowRight');
  await tabTo(page.getByRole('tab', { selected: true }));
  if (!(await role('region', 'Column settings').isVisible())) await press('ArrowRight');
  await tabTo(role('combobox', 'Type'));
  await page.keyboard.type('o');
  await page.getByRole('columnheader', { name: 'status ordinal' }).waitFor();

  await activate(app.button('Next: Missingness'));
  await app.shows('Missingness');
  await expectFocus();
  await tabTo(role('tab', 'Overview'));
  await press('End');
  await typeColumns('Columns of your model', ['chol']);
  await press('ArrowDown');
  await role('listbox', 'Columns for: Columns of your model').waitFor();
  await activate(app.button('Clear'));
  await expectFocus();

  await activate(app.button('Next: Analysis'));
  await arrowTo('question', 'How is an outcome related');
  await typeColumns('Outcome', ['albumin']);
  await typeColumns('Predictors', ['age', 'copper', 'trig']);
  await activate(app.button('Remove trig'));
  expect(await role('combobox', 'Predictors').evaluate((field) => field === document.activeElement)).toBe(true);
  await arrowTo('mechanism', '(MAR)');
  await settled();
  await arrowTo('method', '(MICE)');
  await settled();
  await activate(app.button('Run'));
  await expectFocus();
  await app.result(1);
  await expectFocus();

  await settled();
  await activate(app.button('Compare methods').and(page.locator(':enabled')));
  await app.result(2);
  await expectFocus();
  await activate(role('navigation', 'Runs').getByRole('button').last());
  await activate(app.button('Tipping point…').and(page.locator(':enabled')));
  await activate(page.getByRole('dialog').getByRole('button', { name: 'Run' }));
  await app.result(3);
  await expectFocus();

  await activate(app.button('Next: Report'));
  await app.answerDialogs(join(app.folder, 'report.html'));
  await activate(app.button('Export HTML…'));
  await page.getByRole('status').getByText('Saved as report.html').waitFor();
  await app.answerDialogs(join(app.folder, 'study.lacuna'));
  await activate(app.button('Save the study…'));
  await page.locator('[aria-live]', { hasText: 'All work saved' }).waitFor();
  await expectFocus();

  expect(existsSync(join(app.folder, 'study.lacuna'))).toBe(true);
  expect(await heard()).toEqual(
    expect.arrayContaining([
      'The file is open.',
      'The change was made.',
      'The analysis has started.',
      expect.stringMatching(/^\d+% done/),
      ...[1, 2, 3].map((number) => `Result ${number} is ready.`),
    ]),
  );
});

test('every chart has a text alternative, in the window and in the HTML report', async () => {
  await settled();
  const inWindow = await page.locator('.chart').evaluateAll((charts) => charts.map((chart) => chart.ariaLabel));
  const html = readFileSync(join(app.folder, 'report.html'), 'utf8');
  const inReport = [...html.matchAll(/role="img" aria-label="([^"]*)"[^>]*><svg/g)].map((match) => match[1]);
  expect(inWindow.length).toBeGreaterThan(3);
  expect(inReport).toHaveLength(html.match(/<svg/g).length);
  expect(inReport).toHaveLength(inWindow.length);
  for (const words of [...inWindow, ...inReport]) expect(words).toMatch(/(\S+ ){5}/);
});

test('the results, their dialogs and the report pass axe and fit', async () => {
  await app.goTo('Results');
  await inspect('Results tipping');
  await app.button('Remove').click();
  await app.button('Yes, remove result 3').click();
  await app.result(2);
  await inspect('Results compared');
  await app.button('Remove').click();
  await app.button('Yes, remove result 2').click();
  await app.result(1);
  await inspect('Results');
  for (const button of ['Tipping point…', 'Try methods on my data…', 'Export rows…']) await inspectDialog(button);
  await app.goTo('Report');
  await inspect('Report');

  await app.goTo('Analysis');
  await app.chooseMethod(/^Complete.case/);
  await page.getByText('Advanced').click();
  await inspect('Analysis');
  await role('combobox', 'Predictors').click();
  expect(await axeFindings(page)).toEqual([]);
  await app.run(4);
  await inspectDialog('Apply to new patients…');
});

test('the data and the profile pass axe and fit, on every tab', async () => {
  await app.goTo('Data');
  await inspectTabs('Data', async (tab) => {
    if (tab === 'Prepare') await role('combobox', 'Add a step').selectOption({ index: 1 });
  });
  await inspectDialog('How it was read…');
  await app.goTo('Missingness');
  await inspectTabs('Missingness');
});

test('the menu zooms in, out and back', async () => {
  const widthAfter = async (label) => {
    const before = await page.evaluate(() => innerWidth);
    await app.electron.evaluate(({ BrowserWindow, Menu }, label) => {
      const [window] = BrowserWindow.getAllWindows();
      const view = Menu.getApplicationMenu().items.find((item) => item.label === '&View');
      view.submenu.items.find((item) => item.label === label).click(undefined, window, window.webContents);
    }, label);
    await page.waitForFunction((before) => innerWidth !== before, before);
    return page.evaluate(() => innerWidth);
  };
  expect(await widthAfter('Zoom In')).toBeLessThan(1280);
  expect(await widthAfter('Actual Size')).toBe(1280);
  expect(await widthAfter('Zoom Out')).toBeGreaterThan(1280);
  expect(await widthAfter('Actual Size')).toBe(1280);
});

test('a right-to-left name does not reorder what is around it', async () => {
  const [age, weight] = ['גיל', 'وزن'];
  const rows = Array.from({ length: 40 }, (_, row) => [row % 5 ? 30.5 + row : '', 60.5 + ((row * 7) % 31), row % 2]);
  rows[3][1] = '<0.5';
  await app.openByDialog(writeText(app.folder, 'names.csv', [[age, weight, 'died'], ...rows].join('\n')));
  await app.hasOpened('names.csv');
  await inspect('Question');
  await page.locator('.query .answers button').first().click();
  await page.getByText('to answer under Check').waitFor({ state: 'detached' });
  await app.goTo('Analysis');
  await page.getByRole('radio', { name: 'What might the missing values be?' }).check();
  await app.chooseColumns('Features', [age, weight, 'died']);
  await app.button('Run').click();
  await app.shows('Results');

  // The line lists the columns.
  const lefts = () =>
    page.locator('.step-header > p').evaluate(
      (line, names) => {
        const nodes = [];
        for (const walker = document.createTreeWalker(line, NodeFilter.SHOW_TEXT); walker.nextNode();) {
          nodes.push(walker.currentNode);
        }
        return names.map((name) => {
          const node = nodes.find(({ data }) => data.includes(name));
          const range = new Range();
          range.setStart(node, node.data.indexOf(name));
          range.setEnd(node, node.data.indexOf(name) + name.length);
          return range.getBoundingClientRect().left;
        });
      },
      [age, weight],
    );
  const isInOrder = async () => (([first, second]) => first < second)(await lefts());
  expect(await isInOrder()).toBe(true);
  await inspect('Right to left');
  // Left to itself, the browser does draw the second before the first.
  await page.locator('.step-header bdi').evaluateAll((all) => all.forEach((one) => (one.style.unicodeBidi = 'normal')));
  expect(await isInOrder()).toBe(false);
  expect(app.errors).toEqual([]);
});
