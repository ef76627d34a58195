/** A problem names an option as the command takes it. The form has the control itself. */
export function withoutOptionNames(message: string): string {
  return message.replace(/ \(option "\w+"\)|; option "\w+"(?: or "\w+")?(?=\))/g, '');
}
