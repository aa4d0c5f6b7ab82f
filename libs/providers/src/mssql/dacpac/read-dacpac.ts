import { createHash } from 'node:crypto';
import { dirname, win32 } from 'node:path';
import { findPath, type Reference } from '@nx-schema/config';
import type { Position } from '@nx-schema/model';
import { readParts } from './archive';
import { Element } from './element';

export interface Dacpac {
  references: Reference[];
  /** Of the model and the deploy scripts, but not of the header or the zip, which every build changes. */
  fingerprint: string;
}

/** Streams a DACPAC or a BACPAC, handing over each element of its model. */
export async function readDacpac(
  path: string,
  position: Position,
  onElement: (element: Element) => void,
): Promise<Dacpac> {
  const { ModelXml } = await import('./model-xml');
  const hash = createHash('sha256');
  const references: Reference[] = [];
  const xml = new ModelXml(
    (element) => {
      hash.update(JSON.stringify(element, meaningOf));
      onElement(element);
    },
    (entry) => {
      if (entry.type === 'Reference SqlSchema')
        references.push(referenceIn(entry, path, position));
    },
  );
  let part = '';
  await readParts(
    path,
    position.file,
    ['model.xml', 'predeploy.sql', 'postdeploy.sql'],
    (name, chunk) => {
      if (name !== part) hash.update(`\0${(part = name)}\0`);
      if (name !== 'model.xml') hash.update(chunk ?? '');
      else if (chunk) xml.write(chunk);
      else xml.close();
    },
  );
  hash.update(JSON.stringify(references.map(({ database }) => database)));
  return { references, fingerprint: hash.digest('hex') };
}

/** Leaves out where in which source file the build found each object. */
function meaningOf(_key: string, value: unknown): unknown {
  if (value instanceof Map) return [...(value as Map<string, unknown>)];
  return value instanceof Element &&
    /^(SysCommentsObject|OnlineProperty)Annotation$/.test(value.type)
    ? undefined
    : value;
}

/** The path in the header is the build machine's; a build copies the file beside its own. */
function referenceIn(
  { properties }: Element,
  path: string,
  position: Position,
): Reference {
  const written = win32.basename(
    properties.get('LogicalName') ?? properties.get('FileName') ?? '',
  );
  const database = properties
    .get('ExternalParts')
    ?.split('].[')
    .at(-1)
    ?.replace(/^\[|\]$/g, '');
  return {
    written,
    path: findPath(dirname(path), written),
    database,
    position,
  };
}
