import Admintool from './admintool.ts';

export default class QresolverGui extends Admintool {
  static override summary = 'Open the browser admin on its look-up view.';
}
