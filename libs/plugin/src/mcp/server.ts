// The stdio server: node node_modules/<name>/dist/mcp.js [workspace]
import { resolve } from 'node:path';
import { findWorkspaceRoot } from '@nx-schema/config';
import { messageOf, SchemaError } from '@nx-schema/model';
import { buildId } from '../workspace/installation';
import { TOOLS, type Tool } from './tools';

function faultIn(
  { properties }: Tool,
  given: Record<string, unknown>,
): string | undefined {
  for (const [name, value] of Object.entries(given)) {
    const type = Object.hasOwn(properties, name)
      ? properties[name]?.type
      : undefined;
    if (!type) return `There is no argument "${name}".`;
    if (
      type === 'array'
        ? !Array.isArray(value) ||
          value.some((item) => typeof item !== 'string')
        : typeof value !== type
    )
      return `"${name}" must be of type ${type}.`;
  }
  return undefined;
}

async function serve(workspaceRoot: string): Promise<void> {
  const [
    { McpServer },
    { StdioServerTransport },
    { CallToolRequestSchema, ListToolsRequestSchema },
  ] = await Promise.all([
    import('@modelcontextprotocol/sdk/server/mcp.js'),
    import('@modelcontextprotocol/sdk/server/stdio.js'),
    import('@modelcontextprotocol/sdk/types.js'),
  ]).catch(() => {
    throw new Error(
      'The MCP server needs its SDK. Add @modelcontextprotocol/sdk@1 to the workspace.',
    );
  });
  const { server } = new McpServer(
    { name: 'nx-schema', version: buildId().slice(0, 12) },
    { capabilities: { tools: {} } },
  );
  server.setRequestHandler(ListToolsRequestSchema, () => ({
    tools: Object.entries(TOOLS).map(
      ([name, { description, properties, isReadOnly }]) => ({
        name,
        description,
        inputSchema: {
          type: 'object' as const,
          properties,
          additionalProperties: false,
        },
        annotations: { readOnlyHint: isReadOnly },
      }),
    ),
  }));

  // One at a time, so that no plan is made from files that are being written.
  let last: Promise<unknown> = Promise.resolve();
  server.setRequestHandler(
    CallToolRequestSchema,
    async ({ params: { name, arguments: given = {} } }) => {
      const answer = (
        text: string,
        isError: boolean,
      ): { content: { type: 'text'; text: string }[]; isError: boolean } => ({
        content: [{ type: 'text', text }],
        isError,
      });
      const tool = Object.hasOwn(TOOLS, name) ? TOOLS[name] : undefined;
      const fault = tool ? faultIn(tool, given) : `There is no tool "${name}".`;
      if (!tool || fault) return answer(fault ?? '', true);
      const result = last.then(() => tool.run(workspaceRoot, given));
      last = result.catch(() => undefined);
      try {
        return answer(await result, false);
      } catch (thrown) {
        if (thrown instanceof SchemaError) return answer(thrown.message, true);
        throw thrown;
      }
    },
  );
  await server.connect(new StdioServerTransport());
}

// Standard output is the protocol's, whatever a hook prints.
console.log = console.info = console.error;

serve(findWorkspaceRoot(resolve(process.argv[2] ?? '.'))).catch(
  (thrown: unknown) => {
    console.error(messageOf(thrown));
    process.exitCode = 1;
  },
);
