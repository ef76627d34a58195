import { Refusal } from '../../common/refusal';

export function damaged(): Refusal {
  return new Refusal(
    'This workbook is damaged or was cut short. Copy or export it again, or open it in Excel and save a new copy.',
  );
}

export function passwordProtected(): Refusal {
  return new Refusal('This workbook is protected by a password. Save a copy without one, and open that.');
}
