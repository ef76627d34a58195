import '@fontsource-variable/inter/wght.css';
import './styles/base.css';
import './styles/controls.css';
import './styles/shell.css';
import './styles/welcome.css';
import './styles/data.css';
import './styles/data-panel.css';
import './styles/analysis.css';
import './styles/column-picker.css';
import './styles/results.css';
import './styles/blocks.css';
import './styles/rows.css';
import './styles/preview.css';
import './styles/small-window.css';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { App } from './shell/app';
import { keepFocus } from './shell/keep-focus';
import { connect, listen } from './state/connect';
import { followTheme } from './state/theme';

followTheme();
listen();
keepFocus();
const root = createRoot(document.getElementById('root')!);
flushSync(() => root.render(<App />));

// Connecting starts the engine and TensorFlow, which would take the processor from the first screen.
void firstPaint().then(async () => {
  void connect();
  root.render(<App steps={await import('./shell/steps')} />);
});

/** A window that is out of sight paints nothing, and is not waited for. */
function firstPaint(): Promise<void> {
  return new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, 500);
  });
}
