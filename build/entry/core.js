import { builtFile } from './built-app.js';

export const {
  advise,
  apply,
  listMethods,
  profile,
  readStudy,
  readTable,
  Refusal,
  renderReport,
  replayStudy,
  rowsOf,
  run,
  tableFromColumns,
} = await import(builtFile('core.js'));
