import {
  CODES,
  fail,
  messageOf,
  startOf,
  type RenameStep,
} from '@nx-schema/model';
import { partsOf } from './rename-statements';

/** The renames and moves that SSDT has recorded, in order. */
export async function renamesInLog(
  xml: string,
  file: string,
): Promise<RenameStep[]> {
  const { SaxesParser } = await import('saxes');
  const operations: Record<string, string>[] = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes: { Name = '', Value = '' } }) => {
    if (name === 'Operation') operations.push({});
    else if (name === 'Property')
      Object.assign(operations.at(-1) ?? {}, { [Name]: Value });
  });
  try {
    parser.write(xml).close();
  } catch (thrown) {
    fail(
      CODES.sourceUnreadable,
      `This is not a refactor log that can be read: ${messageOf(thrown)}`,
      startOf(file),
    );
  }
  return operations.flatMap(
    ({ ElementName = '', ElementType = '', NewName, NewSchema }) => {
      const from = partsOf(ElementName);
      if (/Index|Constraint|Statistic|Trigger/.test(ElementType)) return [];
      const [renamed] = NewName?.startsWith('[')
        ? partsOf(NewName).slice(-1)
        : [NewName];
      const to = renamed
        ? [...from.slice(0, -1), renamed]
        : NewSchema && [NewSchema.replace(/^\[|\]$/g, ''), ...from.slice(1)];
      return to ? { evidence: 'refactorlog' as const, from, to } : [];
    },
  );
}
