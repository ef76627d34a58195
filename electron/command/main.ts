#!/usr/bin/env node
import { messageOf } from '../../core/common/message-of';
import { Refusal } from '../../core/common/refusal';
import { VERSION } from '../../core/common/version';
import { parseArguments, type CommandName, type Invocation } from './arguments';
import { HELP } from './help';
import { setUpCommand, setUpOnFirstUse } from './set-up';
import { print, tell } from './terminal';

/** Each loads only when it is called, so that none waits for another's libraries. */
const COMMANDS: Record<CommandName, () => Promise<(invocation: Invocation) => void | Promise<void>>> = {
  open: async () => (await import('./open')).openCommand,
  profile: async () => (await import('./profile')).profileCommand,
  run: async () => (await import('./run')).runCommand,
  replay: async () => (await import('./replay')).replayCommand,
  methods: async () => (await import('./methods')).methodsCommand,
  doctor: async () => (await import('./doctor')).doctorCommand,
  setup: async () => setUpCommand,
};

async function main(args: string[]): Promise<void> {
  const invocation = parseArguments(args);
  if (invocation === 'help') return print(HELP);
  if (invocation === 'version') return print(VERSION);
  setUpOnFirstUse(invocation);
  const command = await COMMANDS[invocation.command]();
  await command(invocation);
}

/** Says what went wrong and returns the exit code. */
function explain(error: unknown): number {
  if (error instanceof Refusal) {
    tell(error.message);
    return 2;
  }
  const cause = process.env.LACUNA_DEBUG && error instanceof Error ? error.stack : messageOf(error).split('\n')[0];
  tell(`Lacuna stopped on a fault of its own: ${cause}`);
  return 1;
}

process.on('uncaughtException', (error) => process.exit(explain(error)));
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may stop listening; a report is still to be written.
  if (error.code !== 'EPIPE') throw error;
});

// Ending by exitCode, not exit(), lets a slow pipe take all of the output.
await main(process.argv.slice(2)).catch((error) => (process.exitCode = explain(error)));
