import { type HandleValue, isPublic, looksLikeText, MAX_INDEX, MAX_VALUES, makeValue } from '@hdl/core';
import { MAX_XML_DEPTH, writeXml, type XmlElement } from '@hdl/core/xml';
import { type Budget, TemplateLimitError } from '../../limits/budget.ts';
import { Parameters } from './parameters.ts';
import type { Match } from './patterns.ts';

/** By index, in the order they were built. */
export type BuiltValues = Map<number, HandleValue>;

/** What `foreach` runs over. */
export interface Base {
  readonly values: readonly HandleValue[];
  /** A login's key may be copied from a hidden value. Testing one is not allowed: the login would show the result. */
  readonly sealed: boolean;
}

/** Where in a template an element runs. */
export interface Place {
  readonly parameters: Parameters;
  readonly output: BuiltValues;
  readonly base: Base;
  readonly match: Match;
  readonly budget: Budget;
  readonly depth: number;
  /** Inside `foreach`. */
  readonly current?: HandleValue;
  readonly insideDef?: boolean;
}

/** Stops whenever other requests are due their turn. */
type Run<Result = void> = Generator<void, Result>;

/** Ends the whole resolution with "handle not found". */
export class NotFound extends Error {}

export function dataAsText(data: Buffer): string {
  return looksLikeText(data) ? data.toString() : data.toString('hex').toUpperCase();
}

function guardSeal(value: HandleValue | undefined, { base }: Place): void {
  if (base.sealed && value && !isPublic(value)) throw new NotFound();
}

function deeper(place: Place): Place {
  if (place.depth >= MAX_XML_DEPTH) throw new TemplateLimitError(`is nested more than ${MAX_XML_DEPTH} deep`);
  return { ...place, depth: place.depth + 1 };
}

/** Substituting before the XML is written keeps a client's quotes and brackets from becoming markup. */
function substituteIn({ name, attributes, children, text }: XmlElement, outer: Place): XmlElement {
  const place = deeper(outer);
  const { parameters, budget } = place;
  budget.spend('elements', 1);
  budget.spend('characters', [name, ...attributes.keys()].join(' ').length);
  return {
    name,
    attributes: new Map([...attributes].map(([key, value]) => [key, parameters.substitute(value)])),
    children: children.map((child) => substituteIn(child, place)),
    text: parameters.substitute(text),
  };
}

function dataOf(element: XmlElement, place: Place): Buffer | undefined {
  const text = element.attributes.get('data') ?? (element.text || undefined);
  if (text !== undefined) return Buffer.from(place.parameters.substitute(text));
  if (element.children.length === 0) return place.current?.data;
  return Buffer.from(element.children.map((child) => writeXml(substituteIn(child, place))).join(''));
}

function freeIndex(element: XmlElement, { parameters, current, output, budget }: Place): number {
  const wanted = parameters.substitute(element.attributes.get('index') ?? '').trim();
  let index = /^\+?\d+$/.test(wanted) && Number(wanted) <= MAX_INDEX ? Number(wanted) : (current?.index ?? 1);
  const first = index;
  while (output.has(index)) index++;
  budget.pace.count((index - first) / 50);
  if (index > MAX_INDEX) throw new TemplateLimitError(`needs an index above ${MAX_INDEX}`);
  return index;
}

function runValue(element: XmlElement, place: Place): void {
  const { current, output } = place;
  const givenType = element.attributes.get('type');
  const type = givenType === undefined ? current?.type : place.parameters.substitute(givenType);
  const data = dataOf(element, place);
  if (!data || (type === undefined && !place.insideDef)) return;
  if (output.size >= MAX_VALUES) throw new TemplateLimitError(`builds more than ${MAX_VALUES} values`);
  const index = freeIndex(element, place);
  const own = { index, type: type ?? '', data };
  output.set(index, current ? { ...current, ...own } : makeValue(index, own.type, data));
}

/** Runs `body`, which is the `if` itself or an `else`, if the test of the `if` comes out as `wanted`. */
function* runBranch({ attributes }: XmlElement, wanted: boolean, body: XmlElement, place: Place): Run {
  const name = attributes.get('value') ?? 'extension';
  if (/^data(\[|$)/.test(name)) guardSeal(place.current, place);
  const text = place.parameters.get(name);
  const [test, expression] = [attributes.get('test'), attributes.get('expression')];
  let groups: string[] | undefined;
  let holds = true;
  if (test !== undefined || expression !== undefined) {
    if (expression === undefined || !['equals', 'matches', undefined].includes(test)) return;
    if (test === 'matches') groups = place.match(expression, text, place.budget);
    const fits = test === 'matches' ? groups !== undefined : text === expression;
    holds = fits !== (attributes.get('negate') === 'true');
  }
  if (holds !== wanted) return;
  yield* runChildren(body, {
    ...place,
    parameters: place.parameters.with(attributes.get('parameter') ?? name, { text, groups }),
  });
}

function* runForeach(element: XmlElement, place: Place): Run {
  if (place.current) return;
  for (const current of place.base.values) {
    while (place.budget.pace.isDue) yield;
    place.budget.spend('elements', 1);
    place.budget.spend('characters', current.data.length >> 4);
    const texts = { index: String(current.index), type: current.type, data: dataAsText(current.data) };
    yield* runChildren(element, {
      ...place,
      current,
      parameters: Parameters.of(place.budget, texts, place.parameters),
    });
  }
}

/** Gives the place of the following siblings. */
function* runDef(element: XmlElement, place: Place): Run<Place> {
  const output: BuiltValues = new Map();
  yield* runChildren(element, { ...place, output, insideDef: true });
  const name = element.attributes.get('parameter');
  const [first] = output.values();
  if (name === undefined || !first) return place;
  guardSeal(first, place);
  place.budget.spend('characters', first.data.length);
  return { ...place, parameters: place.parameters.with(name, { text: dataAsText(first.data) }) };
}

export function* runChildren(parent: XmlElement, outer: Place): Run {
  let place = deeper(outer);
  let lastIf: XmlElement | undefined;
  let wanted = true;
  for (const element of parent.children) {
    while (place.budget.pace.isDue) yield;
    place.budget.spend('elements', 1);
    switch (element.name) {
      case 'value':
        runValue(element, place);
        break;
      case 'if':
        [lastIf, wanted] = [element, true];
        yield* runBranch(element, wanted, element, place);
        break;
      case 'else':
        wanted = !wanted;
        if (lastIf) yield* runBranch(lastIf, wanted, element, place);
        break;
      case 'foreach':
        yield* runForeach(element, place);
        break;
      case 'def':
        place = yield* runDef(element, place);
        break;
      case 'notfound':
        throw new NotFound();
    }
  }
}
