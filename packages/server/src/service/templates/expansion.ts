import {
  encodeValues,
  formatReference,
  type HandleValue,
  MAX_RECORD_BYTES,
  MalformedError,
  type MaybePromise,
  parseReference,
  sortedByIndex,
  type ValueReference,
} from '@hdl/core';
import { childrenNamed, type XmlElement } from '@hdl/core/xml';
import { type Budget, TemplateLimitError } from '../../limits/budget.ts';
import { checkNameLength } from '../../limits/names.ts';
import type { Complain } from '../../logs/flood-guard.ts';
import { readXmlValue, stepsToParse } from '../../xml-values.ts';
import { type Base, type BuiltValues, NotFound, runChildren } from './interpreter.ts';
import { Parameters } from './parameters.ts';
import type { Match } from './patterns.ts';

export interface Job {
  readonly names: { readonly handle: string; readonly base: string; readonly extension: string };
  readonly base: Base;
  readonly match: Match;
  readonly budget: Budget;
  /** Followed so far. It starts at the request's recursion count, so that a loop through several servers ends too. */
  readonly references: { count: number };
  readonly complain: Complain;
  /** The public values of a handle that a template refers to. */
  readReferenced(handle: string): MaybePromise<readonly HandleValue[] | undefined>;
}

const MAX_REFERENCES = 10;

/** The values after a template has run, or `undefined` if it is not usable. */
type Progress = Promise<BuiltValues | undefined>;

async function runReference(reference: ValueReference, before: BuiltValues, job: Job): Progress {
  if (++job.references.count > MAX_REFERENCES || checkNameLength(reference.handle)) throw new NotFound();
  const value = (await job.readReferenced(reference.handle))?.find(({ index }) => index === reference.index);
  if (!value) throw new NotFound();
  await job.budget.pace.take(stepsToParse([value]));
  const { root, problem = 'It holds no XML.' } = readXmlValue(value);
  try {
    if (!root) throw new MalformedError(problem);
    return await runAll(root.name === 'template' ? [root] : childrenNamed(root, 'template'), before, job);
  } catch (error) {
    if (!(error instanceof MalformedError)) throw error;
    job.complain(`The template in ${formatReference(reference)} cannot be used. ${error.message}`);
    return undefined;
  }
}

function referenceIn(text: string): ValueReference | undefined {
  try {
    return /^\d+:/.test(text) ? parseReference(text) : undefined;
  } catch {
    return undefined;
  }
}

async function runOne(template: XmlElement, before: BuiltValues, job: Job): Progress {
  const ref = template.attributes.get('ref');
  if (ref !== undefined) {
    const reference = referenceIn(ref.trim());
    return reference && runReference(reference, before, job);
  }
  const { base, match, budget } = job;
  budget.spend('elements', 1 + (before.size >> 4));
  // A copy, so that a template which fails halfway leaves nothing behind.
  const output = new Map(before);
  const place = { parameters: Parameters.of(budget, job.names), output, base, match, budget, depth: 0 };
  await budget.pace.take(0);
  for (const _ of runChildren(template, place)) await budget.pace.take(0);
  return output;
}

async function runAll(templates: readonly XmlElement[], before: BuiltValues, job: Job): Progress {
  let built: BuiltValues | undefined;
  for (const template of templates) built = (await runOne(template, built ?? before, job)) ?? built;
  return built;
}

function withinSize(values: HandleValue[]): HandleValue[] {
  const dataBytes = values.reduce((sum, { data }) => sum + data.length, 0);
  if (dataBytes <= MAX_RECORD_BYTES && encodeValues(values).length <= MAX_RECORD_BYTES) return values;
  throw new TemplateLimitError(`builds a record of more than ${MAX_RECORD_BYTES} bytes`);
}

/** Runs the first list that has a usable template. `undefined` is "handle not found". */
export async function runTemplates(
  choices: readonly (readonly XmlElement[])[],
  job: Job,
): Promise<HandleValue[] | undefined> {
  try {
    for (const templates of choices) {
      const built = await runAll(templates, new Map(), job);
      if (built) return withinSize(sortedByIndex([...built.values()]));
    }
  } catch (error) {
    if (!(error instanceof NotFound)) throw error;
  }
  return undefined;
}
