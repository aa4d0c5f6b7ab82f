import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';

/** Writers for the parts of a model.xml, in the shape that DacFx gives them. */
export const dac = {
  element: (type: string, name: string, ...content: string[]) =>
    `<Element Type="${type}"${name && ` Name="${name}"`}>${content.join('')}</Element>`,
  property: (name: string, value: string | number) =>
    `<Property Name="${name}" Value="${value}" />`,
  script: (name: string, sql: string) =>
    `<Property Name="${name}"><Value><![CDATA[${sql}]]></Value></Property>`,
  holds: (name: string, ...elements: string[]) =>
    `<Relationship Name="${name}">${elements.map((element) => `<Entry>${element}</Entry>`).join('')}</Relationship>`,
  refers: (name: string, ...names: string[]) =>
    dac.holds(
      name,
      ...names.map((target) => `<References Name="${target}" />`),
    ),
  type: (relationship: string, type: string, ...sizes: string[]) =>
    dac.holds(
      relationship,
      dac.element('SqlTypeSpecifier', '', ...sizes, dac.refers('Type', type)),
    ),
  column: (name: string, type: string, ...properties: string[]) =>
    dac.element(
      'SqlSimpleColumn',
      name,
      ...properties,
      dac.type('TypeSpecifier', type),
    ),
  table: (name: string, ...columns: string[]) =>
    dac.element('SqlTable', name, dac.holds('Columns', ...columns)),
  model: (elements: string[], header = '') =>
    `<?xml version="1.0" encoding="utf-8"?><DataSchemaModel><Header>${header}</Header><Model>${elements.join('\n')}</Model></DataSchemaModel>`,
};

export function zipOf(
  parts: Record<string, string | Buffer>,
  options: { mtime?: Date; compress?: boolean } = {},
) {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(parts))
    zip.addBuffer(Buffer.from(content), name, options);
  zip.end();
  return buffer(zip.outputStream);
}
