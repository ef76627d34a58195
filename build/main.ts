import { buildApp } from './build';

if (!(await buildApp())) process.exitCode = 1;
