import { BatchChecker, type BatchFile, type CheckOptions } from '@hdl/batch';
import { printable } from '@hdl/core';
import { JsonReport } from '../json-report.ts';
import { printLines } from '../terminal.ts';

const LABELS = { fault: 'INVALID', warning: 'WARNING' };

/** Prints every finding, and tells whether the batch is free of faults. */
export async function checkBatch(file: BatchFile, options: CheckOptions, json: boolean): Promise<boolean> {
  const checker = new BatchChecker(options);
  const report = json ? new JsonReport('findings') : undefined;
  const counts = { fault: 0, warning: 0 };
  for await (const entries of file.entries()) {
    const findings = await checker.check(entries);
    for (const { severity } of findings) counts[severity]++;
    if (report) await report.add(findings);
    else
      await printLines(
        findings.map(({ severity, line, message }) => `==>${LABELS[severity]}[${line}]: ${printable(message)}`),
      );
  }
  const { operations } = checker;
  await report?.end({ operations, faults: counts.fault, warnings: counts.warning });
  console.error(`Operations: ${operations}. Faults: ${counts.fault}. Warnings: ${counts.warning}. Nothing was sent.`);
  return counts.fault === 0;
}
