const DAY = 86_400_000;
const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)? ?(Z|[+-]\d\d:\d\d)?)?$/;

/** The days since 1970-01-01 of an ISO 8601 date, with or without a time; NaN for any other text. */
export function parseDate(text: string): number {
  const match = ISO_DATE.exec(text);
  if (!match) return NaN;
  const [, day, time = '00:00', seconds = '', zone = 'Z'] = match;
  // Date.parse would turn 30 February into a day in March.
  if (new Date(day).getUTCDate() !== Number(day.slice(8))) return NaN;
  return Date.parse(`${day}T${time}${seconds}${zone}`) / DAY;
}

/** "2024-03-01", or "2024-03-01 14:30:00" when there is a time of day. */
export function formatDate(days: number): string {
  const [day, time] = new Date(Math.round(days * 86_400) * 1000).toISOString().split(/[T.]/);
  return time === '00:00:00' ? day : `${day} ${time}`;
}
