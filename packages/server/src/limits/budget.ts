import { HdlError } from '@hdl/core';
import { Pace } from '@hdl/core/node';

/** A template asks for more work than one request may take. */
export class TemplateLimitError extends HdlError {
  constructor(excess: string) {
    super('TEMPLATE_LIMIT', `The template ${excess}.`);
  }
}

/** `steps` is what one unit costs, in the steps of `Pace`. */
const KINDS = {
  elements: { most: 50_000, steps: 3, excess: 'runs more than 50,000 elements' },
  characters: { most: 4_000_000, steps: 1 / 50, excess: 'handles more than 4,000,000 characters' },
  matching: { most: 10_000_000, steps: 1 / 20, excess: 'needs more than 10,000,000 steps to match its expressions' },
  // Whoever can write a group chooses how many look-ups a check takes.
  groups: { most: 10_000, steps: 10 },
  remoteGroups: { most: 100, steps: 100 },
  members: { most: 100_000, steps: 0 },
} as const;

type Kind = keyof typeof KINDS;
type TemplateKind = 'elements' | 'characters' | 'matching';

/** The work of one request. All that the request runs, one after another or side by side, draws on the same budget. */
export class Budget {
  readonly pace: Pace;
  private spent: Partial<Record<Kind, number>> | undefined;

  constructor(pace = new Pace()) {
    this.pace = pace;
  }

  /** For one handle or version of a list that has no end in sight: the limits start anew, and the pace goes on. */
  forItem(): Budget {
    return new Budget(this.pace);
  }

  /** Counts the work, and tells whether the total is still within its limit. */
  allows(kind: Kind, amount: number): boolean {
    this.spent ??= {};
    const total = (this.spent[kind] ?? 0) + amount;
    this.spent[kind] = total;
    if (total > KINDS[kind].most) return false;
    this.pace.count(amount * KINDS[kind].steps);
    return true;
  }

  spend(kind: TemplateKind, amount: number): void {
    if (!this.allows(kind, amount)) throw new TemplateLimitError(KINDS[kind].excess);
  }
}
