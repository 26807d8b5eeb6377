#!/usr/bin/env node
import { Config, handle, run, settings } from '@oclif/core';
import { findInvocation } from './shell/invocation.ts';
import { outliveClosedPipes } from './shell/signals.ts';

settings.enableAutoTranspile = false;
const config = await Config.load(import.meta.url);
const invocation = findInvocation(config, process.argv.slice(2));

if (invocation.kind === 'unknown') {
  const { explainUnknownCommand } = await import('./shell/unknown-command.ts');
  explainUnknownCommand(config, invocation);
} else {
  outliveClosedPipes(invocation.id);
  await run(invocation.argv, config).catch(handle);
}
