import { keyOf } from '@nx-schema/model';
import { hasLayer } from '../packages';
import type { Plan } from '../plan/plan';
import { Imports } from '../print/imports';
import { block, union } from '../print/layout';
import { valueTypeOf } from './value-type';

/** For the docs: each row's type and its route, by `keyOf` its table or view. */
export function summariesOf(
  plan: Plan,
): Map<string, { type: string; route?: string }> {
  const isServed = hasLayer('controllers', plan.provider);
  return new Map(
    plan.schemas
      .flatMap(({ entities }) => entities)
      .map(({ source, file, names, properties, operations, route }) => {
        const imports = new Imports(file);
        const members = properties.flatMap((property) =>
          union(`${property.name}:`, valueTypeOf(property, plan, imports), 1),
        );
        return [
          keyOf(source),
          {
            type: block(`interface ${names.row} `, members).join('\n'),
            route: isServed && operations.length > 0 ? route : undefined,
          },
        ];
      }),
  );
}
