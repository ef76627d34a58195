import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** axe's serious and critical findings on the page as it stands. */
export async function axeFindings(page) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(AXE);
  return page.evaluate(async () => {
    // A chart is one image to a screen reader, and its thousands of marks would only slow axe down.
    const { violations } = await window.axe.run(
      { exclude: ['.chart > svg'] },
      { resultTypes: ['violations'], preload: false },
    );
    return violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 120)}`));
  });
}

/** What scrolls sideways or is cut off, and each control that scrolling cannot bring into view uncovered. */
export function layoutFaults(page) {
  return page.evaluate(() => {
    const faults = [];
    const name = (element) => `<${element.localName} class="${element.className}"> ${element.textContent.slice(0, 30)}`;
    const scope = document.querySelector('dialog[open]') ?? document.documentElement;
    const elements = [scope, ...scope.querySelectorAll(':not(svg, svg *)')].filter((one) => one.checkVisibility());

    for (const element of elements) {
      if (element.closest('.grid, .table-frame, .raw-lines > div, .unseen, input, select')) continue;
      const { overflowX, overflowY, textOverflow } = getComputedStyle(element);
      const isRoot = element === document.documentElement;
      const isWide = element.scrollWidth > element.clientWidth + 1 && textOverflow !== 'ellipsis';
      const isTall = element.scrollHeight > element.clientHeight + 1;
      if (isWide && (isRoot || overflowX !== 'visible')) faults.push(`too wide: ${name(element)}`);
      if (isTall && (isRoot || overflowY === 'hidden')) faults.push(`cut off: ${name(element)}`);
    }

    const places = elements.map((element) => [element, element.scrollLeft, element.scrollTop]);
    for (const control of elements.filter((one) => one.matches('button, input, select, textarea, summary'))) {
      control.scrollIntoView({ block: 'center', inline: 'nearest' });
      const { left, right, top, bottom } = control.getBoundingClientRect();
      const isInside = left >= -1 && top >= -1 && right <= innerWidth + 1 && bottom <= innerHeight + 1;
      const hit = document.elementFromPoint((left + right) / 2, (top + bottom) / 2);
      if (!isInside || !control.contains(hit)) faults.push(`out of reach: ${name(control)}`);
    }
    for (const [element, left, top] of places) element.scrollTo(left, top);
    return faults;
  });
}

/** Whether something has the focus, is in view, and is drawn with a ring. */
export function hasVisibleFocus(page) {
  return page.evaluate(() => {
    const focused = document.activeElement;
    const { top, bottom } = focused.getBoundingClientRect();
    if (focused === document.body || bottom <= 0 || top >= innerHeight) return false;
    const cell = focused.matches('.grid') && focused.querySelector('[aria-selected=true]');
    return cell ? getComputedStyle(cell).boxShadow.includes('2px') : getComputedStyle(focused).outlineStyle !== 'none';
  });
}
