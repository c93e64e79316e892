/** The variables that give another Node this one's time zone and default locale. */
export function localeEnvironment(): Record<string, string> {
  const { timeZone, locale } = new Intl.DateTimeFormat().resolvedOptions();
  const { baseName } = new Intl.Locale(locale);
  return {
    TZ: isNamed(timeZone) ? timeZone : fixedZone(new Date().getTimezoneOffset()),
    LC_ALL: `${baseName.replaceAll('-', '_')}.UTF-8`,
  };
}

/** Under a TZ such as `UTC+3`, Node keeps to a whole number of hours, and Intl has no name for it. */
function isNamed(timeZone: string | undefined): boolean {
  return /^(?!Etc\/Unknown|GMT[+-]\d\d:)[A-Z]/.test(timeZone ?? '');
}

function fixedZone(minutesBehind: number): string {
  return `UTC${minutesBehind < 0 ? '' : '+'}${minutesBehind / 60}`;
}
