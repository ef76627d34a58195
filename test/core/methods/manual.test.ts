import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { METHODS } from '../../../core/methods/registry';
import { MECHANISMS } from '../../../core/methods/vocabulary';

const row = (cells) => `| ${cells.join(' | ')} |\n`;

function tableOf(standing) {
  const rows = METHODS.filter((method) => method.standing === standing).map(({ id, title, questions, mechanisms }) =>
    row([
      `[${title}](${id}.md)`,
      `\`${id}\``,
      questions.join(', '),
      mechanisms.map((one) => MECHANISMS[one].name).join(', '),
    ]),
  );
  return row(['Method', 'Id', 'Questions', 'Valid under']) + row(Array(4).fill('---')) + rows.join('');
}

it('has a page for every method', () => {
  expect(METHODS.map(({ id }) => id).filter((id) => !existsSync(`docs/methods/${id}.md`))).toEqual([]);
});

it('lists the methods as they declare themselves', async () => {
  const page = `# Methods

[Choosing a method](../choosing.md) says which suits what. [Verification](../verification.md) says what each was checked against.

## Established

${tableOf('established')}
## Exploratory

Their published guarantee fails, or their intervals undercover or are untested. Confirm a finding with an established
method. The neural ones share [one engine](neural.md).

${tableOf('exploratory')}`;
  await expect(page).toMatchFileSnapshot('../../../docs/methods/README.md');
});
