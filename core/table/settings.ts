import type { ColumnSettings, ReadSettings } from './dataset';
import type { SettingsChange } from './query';

/** The settings after one of a query's answers. Each changed column is left with a single entry. */
export function applyChange(settings: ReadSettings, { layout, columns = [] }: SettingsChange): ReadSettings {
  let entries = settings.columns ?? [];
  for (const change of columns) {
    const own = entries.filter(({ name }) => name === change.name);
    entries = [...entries.filter((entry) => !own.includes(entry)), [...own, change].reduce(combine)];
  }
  return {
    ...settings,
    ...(layout && { layout: { ...settings.layout, ...layout } }),
    ...(columns.length > 0 && { columns: entries }),
  };
}

/** All that the settings say about one column, the missing codes of the whole file included. */
export function settingsOfColumn({ missingCodes = [], columns = [] }: ReadSettings, name: string): ColumnSettings {
  return columns.filter((entry) => entry.name === name).reduce(combine, { name, missingCodes });
}

/** Lists add up. A cell has one meaning, so the later word on it wins, as it does for any other field. */
function combine(earlier: ColumnSettings, later: ColumnSettings): ColumnSettings {
  const { missingCodes = [], notApplicableCodes = [], replacements = [], reasons = [], levelLabels = [] } = later;
  const settled = new Set([...missingCodes, ...notApplicableCodes, ...replacements.map(({ text }) => text)]);
  const join = <Item>(old: Item[] = [], added: Item[], isSuperseded: (item: Item) => boolean): Item[] | undefined => {
    const items = [...old.filter((item) => !isSuperseded(item)), ...added];
    return items.length > 0 ? items : undefined;
  };
  return withoutUndefined({
    ...earlier,
    ...withoutUndefined(later),
    missingCodes: join(earlier.missingCodes, missingCodes, (code) => settled.has(code)),
    notApplicableCodes: join(earlier.notApplicableCodes, notApplicableCodes, (code) => settled.has(code)),
    replacements: join(earlier.replacements, replacements, ({ text }) => settled.has(text)),
    reasons: join(earlier.reasons, reasons, (old) => reasons.some(({ code }) => code === old.code)),
    levelLabels: join(earlier.levelLabels, levelLabels, (old) => levelLabels.some(({ level }) => level === old.level)),
  });
}

function withoutUndefined(settings: ColumnSettings): ColumnSettings {
  const entries = Object.entries(settings).filter(([, value]) => value !== undefined);
  return { name: settings.name, ...Object.fromEntries(entries) };
}
