import { printLines } from './terminal.ts';

/** Prints one JSON object whose list is written as it grows, so that a long report needs no memory. */
export class JsonReport {
  /** The last line so far. It gets a comma only if an item follows. */
  private held: string;
  private empty = true;

  constructor(listName: string) {
    this.held = `{${JSON.stringify(listName)}: [`;
  }

  async add(items: readonly object[]): Promise<void> {
    const lines: string[] = [];
    for (const item of items) {
      lines.push(this.empty ? this.held : `${this.held},`);
      this.held = `  ${JSON.stringify(item)}`;
      this.empty = false;
    }
    await printLines(lines);
  }

  end(summary: object): Promise<void> {
    return printLines([this.held, `], "summary": ${JSON.stringify(summary)}}`]);
  }
}
