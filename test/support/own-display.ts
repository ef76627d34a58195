import { afterAll } from 'vitest';
import provideDisplay from './display';

const stopDisplay = await provideDisplay();
afterAll(() => stopDisplay?.());
