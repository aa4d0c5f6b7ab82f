import type { Declaration } from '@nx-schema/config';
import {
  CODES,
  displayName,
  error,
  warning,
  type Diagnostic,
} from '@nx-schema/model';
import { named, type Catalog } from '../catalog/catalog';
import { partsIn } from '../script/name-parts';
import type { Definition } from '../catalog/definitions';
import { nameOf } from '../syntax/cursor';
import { tryParseText } from '../syntax/parse-script';
import { parseNullability, parseType } from '../syntax/parse-type';
import type { Declarations, Resolver } from '../typing/resolver';
import { kindOf } from '../typing/sql-type';
import type { Output } from '../typing/value';

/** Reads the config's `declarations`: the types that the user states where we cannot infer them. */
export function readDeclarations(
  declarations: Declaration[],
  catalog: Catalog,
  resolver: Resolver,
  diagnostics: Diagnostic[],
): Declarations {
  const declared = new Map<
    Definition,
    { columns?: Output[]; resultSets?: Output[][]; source: Declaration }
  >();

  for (const source of declarations) {
    const { object, columns, resultSets, position } = source;
    const outputsOf = (types: Record<string, string>): Output[] =>
      Object.entries(types).map(([name, text]) => {
        const output = outputOf(name, text, resolver);
        const message = `The declared type of ${object}.${name} is not a SQL Server type. Write it as in "nvarchar(50) not null".`;
        if (!output.type || kindOf(output.type) === 'unknown')
          diagnostics.push(error(CODES.configInvalid, message, position));
        return output;
      });
    const definition = catalog.find(nameOf(partsIn(object)));
    const fits =
      definition?.kind === 'procedure'
        ? !columns
        : /^(table|view|function)$/.test(definition?.kind ?? '') && !resultSets;
    if (definition && fits)
      declared.set(definition, {
        columns: columns && outputsOf(columns),
        resultSets: resultSets?.map(outputsOf),
        source,
      });
    else {
      const wanted = resultSets ? 'procedure' : 'table, view or function';
      diagnostics.push(
        warning(
          CODES.declarationUnused,
          `There is no ${wanted} ${object}, so its declaration is ignored. Correct or remove it.`,
          position,
        ),
      );
    }
  }

  return {
    resultSets: (definition) =>
      declared.get(definition)?.resultSets?.map((outputs) => ({ outputs })),
    shape: (definition, inferred) => {
      const { columns, source } = declared.get(definition) ?? {};
      if (!columns) return inferred;
      const extra = columns.filter(
        ({ name }) => !named(inferred.outputs, name),
      );
      for (const { name } of inferred.incomplete ? [] : extra) {
        const message = `${displayName(definition)} has no column "${name}", so its declaration is ignored. Correct or remove it.`;
        diagnostics.push(
          warning(CODES.declarationUnused, message, source?.position),
        );
      }
      const outputs = inferred.outputs.map((output) => ({
        ...output,
        ...named(columns, output.name),
        name: output.name,
      }));
      return {
        outputs: inferred.incomplete ? [...outputs, ...extra] : outputs,
      };
    },
  };
}

function outputOf(name: string, text: string, resolver: Resolver): Output {
  const output = tryParseText(text, (cursor) => ({
    name,
    type: resolver.type(parseType(cursor), 1),
    nullable: parseNullability(cursor),
  }));
  return output ?? { name, nullable: true };
}
