import {
  andThen,
  type HandleValue,
  isPublic,
  MalformedError,
  type MaybePromise,
  type Namespace,
  prefixHandleOf,
  type Refusal,
  refuse,
} from '@hdl/core';
import type { XmlElement } from '@hdl/core/xml';
import { Budget, TemplateLimitError } from '../../limits/budget.ts';
import type { Complain } from '../../logs/flood-guard.ts';
import { namespaceOf, stepsToParse } from '../../xml-values.ts';
import type { ServerParts } from '../parts.ts';
import type { Call } from '../types.ts';
import { type Job, runTemplates } from './expansion.ts';
import type { Base } from './interpreter.ts';
import type { Match } from './patterns.ts';
import type { Records, RootUse } from './records.ts';

type Values = readonly HandleValue[];
type Work = Pick<Job, 'budget' | 'references'>;

/** How to build one handle that is not stored. */
export interface Recipe {
  readonly names: Job['names'];
  /** All of them, public or not. */
  readonly baseValues: Values;
  /** The base's templates, then those of the prefix. */
  readonly choices: readonly (readonly XmlElement[])[];
}

export class Templates {
  private readonly records: Records;
  private readonly complain: Complain;
  private readonly configured: Namespace | undefined;
  private readonly delimiter: string | undefined;
  private readonly ignoresPrefixHandles: boolean;
  private readonly caseSensitive: boolean;
  private match: Promise<Match> | undefined;

  constructor(parts: ServerParts, records: Records, complain: Complain) {
    const { directory } = parts;
    const { settings } = directory;
    this.complain = complain;
    this.records = records;
    this.configured = settings.namespace;
    this.delimiter = settings.template_delimiter;
    this.ignoresPrefixHandles = settings.template_ns_override;
    this.caseSensitive = directory.store.caseSensitive;
  }

  /** For a handle under a homed prefix: the namespace of its prefix handle, or else the configured one. */
  private outerNamespace(handle: string, root: RootUse): MaybePromise<Namespace | undefined> {
    if (this.ignoresPrefixHandles) return this.configured;
    const values = this.records.readPrefix(prefixHandleOf(handle), root);
    return andThen(values, (found) => namespaceOf(found) ?? this.configured);
  }

  /** For a link. A handle of this server never waits for the root, and another's reaches it only by way of recursion. */
  prefixNamespace(handle: string): MaybePromise<Namespace | undefined> {
    const { records } = this;
    const ofPrefixHandle = (root: RootUse): MaybePromise<Namespace | undefined> =>
      andThen(records.readPrefix(prefixHandleOf(handle), root), namespaceOf);
    return andThen(records.isHomed(handle), (homed) => {
      if (!homed) return ofPrefixHandle(records.recurses ? 'wait' : 'never');
      if (!this.ignoresPrefixHandles) return this.outerNamespace(handle, 'background');
      // An independent service must set template_ns_override, and can still retire one of its prefixes.
      return this.configured ?? ofPrefixHandle('never');
    });
  }

  /** For a handle under a homed prefix that is not stored. */
  findRecipe(handle: string): MaybePromise<Recipe | undefined> {
    return andThen(this.outerNamespace(handle, 'wait'), (outer) => {
      const delimiter = outer?.templates[0]?.attributes.get('delimiter') || this.delimiter;
      const split = delimiter ? handle.indexOf(delimiter, handle.indexOf('/')) : -1;
      if (!delimiter || split < 0) return undefined;
      const names = { handle, base: handle.slice(0, split), extension: handle.slice(split + delimiter.length) };
      return andThen(this.records.readInSite(names.base), (baseValues) => {
        const choices = [namespaceOf(baseValues)?.templates ?? [], outer?.templates ?? []].filter(
          ({ length }) => length,
        );
        return baseValues || choices.length > 0 ? { names, baseValues: baseValues ?? [], choices } : undefined;
      });
    });
  }

  /** The templates see only `readable`, the base's values that the caller may read, so they can give away no other. */
  build(recipe: Recipe, readable: Values, call: Call): Promise<Values | Refusal> {
    return this.attempt(recipe, { values: readable, sealed: false }, call.budget, call.recursionCount);
  }

  private async attempt(recipe: Recipe, base: Base, budget: Budget, recursionCount: number): Promise<Values | Refusal> {
    try {
      return (
        (await this.run(recipe, base, { budget, references: { count: recursionCount } })) ?? refuse('handleNotFound')
      );
    } catch (error) {
      if (!(error instanceof MalformedError || error instanceof TemplateLimitError)) throw error;
      this.complain(`Cannot build handles on ${recipe.names.base}. ${error.message}`);
      // The reason may quote a namespace that is not public.
      return refuse('serverError', 'The template of this handle failed. The reason is in the error log.');
    }
  }

  /** For checking a login: the stored record, or else what a template makes. */
  readForKeys(handle: string): MaybePromise<Values | undefined> {
    return andThen(this.records.readInSite(handle), (stored) => stored ?? this.buildForKeys(handle));
  }

  private async buildForKeys(handle: string): Promise<Values | undefined> {
    const recipe = await this.findRecipe(handle);
    const built = recipe && (await this.attempt(recipe, { values: recipe.baseValues, sealed: true }, new Budget(), 0));
    return built && 'kind' in built ? undefined : built;
  }

  private async run({ names, choices }: Recipe, base: Base, work: Work): Promise<Values | undefined> {
    // Finding the recipe has parsed the base's namespace.
    await work.budget.pace.take(stepsToParse(base.values));
    if (choices.length === 0) return base.values;
    this.match ??= import('./patterns.ts').then(({ createMatcher }) => createMatcher(this.caseSensitive));
    const readReferenced = async (handle: string): Promise<Values | undefined> =>
      (await this.readReferenced(handle, work))?.filter(isPublic);
    const { complain } = this;
    return runTemplates(choices, { ...work, names, base, complain, readReferenced, match: await this.match });
  }

  private async readReferenced(handle: string, work: Work): Promise<Values | undefined> {
    const recursionCount = work.references.count;
    if (!(await this.records.isHomed(handle))) return this.records.readElsewhere(handle, { recursionCount });
    const stored = await this.records.readInSite(handle, recursionCount);
    if (stored) return stored;
    const recipe = await this.findRecipe(handle);
    return recipe && this.run(recipe, { values: recipe.baseValues.filter(isPublic), sealed: false }, work);
  }
}
