#!/usr/bin/env node
import { builtFile } from './built-app.js';

let command;
try {
  command = builtFile('lacuna.js', process.argv[2] === 'setup');
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exit(2);
}
await import(command);
