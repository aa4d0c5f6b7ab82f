import { renderLayer, type GeneratedFile, type Plan } from '@nx-schema/codegen';
import type { Stack } from './schema-projects';

export function renderStack(
  { project, below }: Stack,
  plan: Plan,
): GeneratedFile[] {
  return renderLayer(
    project.layer,
    plan,
    Object.fromEntries(
      below.map(({ layer, importPath }) => [layer, importPath]),
    ),
  );
}
