import { HdlError } from '@hdl/core';

/** A template asks for more work than one resolution may take. */
export class TemplateLimitError extends HdlError {
  constructor(excess: string) {
    super('TEMPLATE_LIMIT', `The template ${excess}.`);
  }
}

const LIMITS = {
  elements: { most: 50_000, excess: 'runs more than 50,000 elements' },
  characters: { most: 4_000_000, excess: 'handles more than 4,000,000 characters' },
  matching: { most: 10_000_000, excess: 'needs more than 10,000,000 steps to match its expressions' },
} as const;
const MAX_REFERENCES = 10;

/** The work of one resolution, across all the templates that it runs. */
export class Budget {
  private readonly spent = { elements: 0, characters: 0, matching: 0 };
  /** Starts at the request's recursion count, so that a loop through several servers ends too. */
  references: number;

  constructor(recursionCount: number) {
    this.references = recursionCount;
  }

  spend(kind: keyof typeof LIMITS, amount: number): void {
    this.spent[kind] += amount;
    if (this.spent[kind] > LIMITS[kind].most) throw new TemplateLimitError(LIMITS[kind].excess);
  }

  allowsReference(): boolean {
    return ++this.references <= MAX_REFERENCES;
  }
}
