import { type Budget, TemplateLimitError } from '../../limits/budget.ts';

export interface Binding {
  readonly text: string;
  /** Of the expression that the text matched, from group 0. */
  readonly groups?: readonly string[] | undefined;
}

const MAX_PLACEHOLDERS = 10_000;
const PLACEHOLDER = /\\(.)|\$\{([^}]*)(\}?)|\$(\d+)|\$./gs;

/** The names that a template can use at one place in it. */
export class Parameters {
  private readonly bindings: ReadonlyMap<string, Binding>;
  private readonly outer: Parameters | undefined;
  private readonly budget: Budget;

  constructor(budget: Budget, bindings: Iterable<[string, Binding]>, outer?: Parameters) {
    this.budget = budget;
    this.bindings = new Map(bindings);
    this.outer = outer;
  }

  static of(budget: Budget, texts: Readonly<Record<string, string>>, outer?: Parameters): Parameters {
    const bindings = Object.entries(texts).map(([name, text]): [string, Binding] => [name, { text }]);
    return new Parameters(budget, bindings, outer);
  }

  with(name: string, binding: Binding): Parameters {
    return new Parameters(this.budget, [[name, binding]], this);
  }

  /** Reads `name`, `name[2]`, or `2` for `extension[2]`. What is unknown is empty. */
  get(expression: string): string {
    const full = /^\d+$/.test(expression) ? `extension[${expression}]` : expression;
    const [, name = full, group = '0'] = /^(.*)\[(\d+)\]$/s.exec(full) ?? [];
    const binding = this.find(name);
    const text = (Number(group) === 0 ? binding?.text : binding?.groups?.[Number(group)]) ?? '';
    this.budget.spend('characters', expression.length + text.length);
    return text;
  }

  /** One pass: what is put in is not scanned again. */
  substitute(text: string): string {
    this.budget.spend('characters', text.length);
    let placeholders = 0;
    return text.replace(PLACEHOLDER, (whole, escaped?: string, name?: string, brace?: string, digits?: string) => {
      // Nothing can pause inside one text, so its placeholders are few.
      if (++placeholders > MAX_PLACEHOLDERS)
        throw new TemplateLimitError(`has over ${MAX_PLACEHOLDERS} placeholders in one text`);
      this.budget.pace.count(1);
      const wanted = brace ? name : digits;
      return escaped ?? (wanted === undefined ? whole : this.get(wanted));
    });
  }

  private find(name: string): Binding | undefined {
    for (let scope: Parameters | undefined = this; scope; scope = scope.outer) {
      const binding = scope.bindings.get(name);
      if (binding) return binding;
      this.budget.spend('characters', 1);
    }
    return undefined;
  }
}
