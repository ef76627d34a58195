import type { Theme } from './document';

/** The one typeface, from `@fontsource-variable/inter`. Set it with `font-variant-numeric: tabular-nums`. */
export const FONT_FAMILY = '"Inter Variable", Inter, system-ui, sans-serif';

/** Every colour for text has a contrast of 4.5 or more on `background` and `surface`. */
export interface Palette {
  background: string;
  /** Panels and table stripes on the background. */
  surface: string;
  text: string;
  quietText: string;
  /** Grid lines and rules between rows. */
  faintLine: string;
  /** Axes and borders. */
  line: string;
  accent: string;
  accentTint: string;
  /** Text on an `accent` fill. */
  onAccent: string;
  /** Always and only a missing value. */
  missing: string;
  missingTint: string;
  missingText: string;
  /** An observed value beside missing ones. */
  observed: string;
  /** Marks that stand behind the main one: a comparison, the complete rows. */
  neutral: string;
  /** Crimson, since orange is taken. */
  warning: string;
  warningTint: string;
  /** Apart under the common colour-vision deficiencies; the accent first, and no orange. */
  series: readonly string[];
}

export const PALETTES: Record<Theme, Palette> = {
  light: {
    background: '#ffffff',
    surface: '#f5f6f8',
    text: '#1b2129',
    quietText: '#5a6472',
    faintLine: '#e6e9ed',
    line: '#b9c0c9',
    accent: '#1d4e9e',
    accentTint: '#e9f0fb',
    onAccent: '#ffffff',
    missing: '#e8791a',
    missingTint: '#fdeedd',
    missingText: '#a34d00',
    observed: '#e3e7ec',
    neutral: '#7b8592',
    warning: '#a82446',
    warningTint: '#fcf0f3',
    series: ['#1d4e9e', '#3aa693', '#882255', '#6bb6e3', '#999933', '#4a4f57'],
  },
  dark: {
    background: '#15181d',
    surface: '#1e2229',
    text: '#e7eaee',
    quietText: '#a0a9b5',
    faintLine: '#2b3039',
    line: '#4d5561',
    accent: '#7fabf5',
    accentTint: '#1c2a44',
    onAccent: '#0e1a2f',
    missing: '#f2913d',
    missingTint: '#3b2817',
    missingText: '#f5a55f',
    observed: '#313741',
    neutral: '#8d97a4',
    warning: '#f590a9',
    warningTint: '#35202a',
    series: ['#7fabf5', '#3aa693', '#d9709f', '#c4e8fa', '#c9c95a', '#8d97a4'],
  },
};
