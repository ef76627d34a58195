import type { Theme } from '../../core/report/document';
import { FONT_FAMILY, PALETTES } from '../../core/report/palette';
import { createStore } from './store';

export const themeStore = createStore<Theme>('light');

/** Keeps the style sheets' variables equal to the charts' palette: `quietText` becomes `--quiet-text`. */
export function followTheme(): void {
  const dark = matchMedia('(prefers-color-scheme: dark)');
  const { style } = document.documentElement;
  const apply = (): void => {
    const theme = dark.matches ? 'dark' : 'light';
    for (const [name, colour] of Object.entries(PALETTES[theme])) {
      if (typeof colour === 'string') style.setProperty(`--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`, colour);
    }
    style.colorScheme = theme;
    themeStore.set(theme);
  };
  style.setProperty('--font-family', FONT_FAMILY);
  dark.addEventListener('change', apply);
  apply();
}
