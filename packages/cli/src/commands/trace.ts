import Qresolver from './qresolver.ts';

export default class Trace extends Qresolver {
  static override summary = 'Show the values of a handle, and each message that finds them.';

  protected override readonly alwaysTraces = true;
}
