import { type Prompt, planSetup, type Respondent, stepsAfterSetup, writeServerDirectory } from '@hdl/directory';
import { hasPassphrase, type PassphraseFlags, passphraseAsker, readSecretFile } from '../keys/passphrases.ts';
import { isInteractive } from '../terminal/input.ts';
import { commandLine, warn } from '../terminal/messages.ts';
import { askLine, askSecret, choose } from '../terminal/questions.ts';

type SetupFlags = Parameters<typeof planSetup>[1]['options'] &
  PassphraseFlags & {
    readonly 'admin-passphrase-file'?: string | undefined;
    readonly yes?: boolean | undefined;
  };

export async function setUp(dir: string, flags: SetupFlags): Promise<void> {
  const serverPassphrase = hasPassphrase(flags) ? await passphraseAsker(flags)(dir) : undefined;
  const adminFile = flags['admin-passphrase-file'];
  const plan = await planSetup(dir, {
    options: flags,
    serverPassphrase,
    identityPassphrase: adminFile ? readSecretFile(adminFile) : serverPassphrase,
    respondent: setupRespondent(flags.yes === true),
  });
  await writeServerDirectory(dir, plan);
  console.log(`${dir} is set up. Next:`);
  for (const [n, step] of stepsAfterSetup(dir, plan, commandLine).entries()) console.log(`${n + 1}. ${step}`);
}

/** Answers set-up's questions from a terminal or a pipe, or with `yes` leaves them at their defaults. */
function setupRespondent(yes: boolean): Respondent {
  const attended = isInteractive() ? 'terminal' : 'pipe';
  return {
    mode: yes ? 'defaults' : attended,
    ask,
    askSecret: (message) => askSecret(message, 'Nothing was written. Give --passphrase-file or --no-encrypt.'),
    warn,
  };
}

async function ask({ message, fallback, choices, option }: Prompt): Promise<string> {
  const remedy = `Nothing was written. Pipe one line for each question, give --${option}, or take the defaults with --yes.`;
  if (!choices) return askLine(message, remedy, fallback);
  return choose(
    message,
    Object.entries(choices).map(([value, name]) => ({ value, name })),
  );
}
