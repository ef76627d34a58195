import '@fontsource-variable/inter/wght.css';
import './styles/base.css';
import './styles/controls.css';
import './styles/shell.css';
import './styles/welcome.css';
import './styles/data.css';
import './styles/analysis.css';
import './styles/column-picker.css';
import './styles/results.css';
import './styles/blocks.css';
import './styles/rows.css';
import { createRoot } from 'react-dom/client';
import { App } from './shell/app';
import { connect } from './state/connect';
import { followTheme } from './state/theme';

followTheme();
void connect();
createRoot(document.getElementById('root')!).render(<App />);
