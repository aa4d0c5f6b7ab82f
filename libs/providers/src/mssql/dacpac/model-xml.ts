import { TextDecoder } from 'node:util';
import { LIMITS } from '@nx-schema/model';
import { SaxesParser } from 'saxes';
import { Element } from './element';

/** What the build machine worked out for itself; most of a model's size, and none of its meaning. */
const DERIVED = /Dependencies$|^DynamicObjects$/;

/** Turns the chunks of model.xml into its top-level elements, holding one at a time. */
export class ModelXml {
  readonly #parser = new SaxesParser();
  #decoder: TextDecoder | undefined;

  constructor(
    onElement: (element: Element) => void,
    onHeader: (entry: Element) => void,
  ) {
    const elements: Element[] = [];
    /** The `Name` of each open tag, which says where the tags inside it belong. */
    const labels: string[] = [];
    const relationships: (Element | string)[][] = [];
    let script: string | undefined;

    this.#parser.on(
      'opentag',
      ({
        name: tag,
        attributes: {
          Name: name,
          Type: type = '',
          Value: value,
          Category: category = '',
        },
      }) => {
        if (labels.length === 0 && tag !== 'DataSchemaModel')
          throw new Error('its model.xml is not a database model');
        if (labels.push(name ?? '') > LIMITS.depth)
          throw new Error('its model.xml is nested too deeply');
        const owner = elements.at(-1);
        if (tag === 'Element' || tag === 'Annotation' || tag === 'CustomData') {
          const element = new Element(
            tag === 'CustomData' ? `${category} ${type}` : type,
            name,
          );
          (tag === 'Annotation'
            ? owner?.annotations
            : relationships.at(-1)
          )?.push(element);
          elements.push(element);
        } else if (tag === 'Relationship') {
          const entries: (Element | string)[] = [];
          relationships.push(entries);
          if (name && !DERIVED.test(name))
            owner?.relationships.set(name, entries);
        } else if (tag === 'References' && name)
          relationships.at(-1)?.push(name);
        else if (tag === 'Value') script = '';
        else if (name && value !== undefined)
          owner?.properties.set(name, value);
      },
    );
    for (const event of ['text', 'cdata'] as const) {
      this.#parser.on(event, (text) => {
        if (script !== undefined) script += text;
      });
    }
    this.#parser.on('closetag', ({ name: tag }) => {
      labels.pop();
      if (tag === 'Relationship') relationships.pop();
      else if (tag === 'Value') {
        elements.at(-1)?.properties.set(labels.at(-1) ?? '', script ?? '');
        script = undefined;
      } else if (
        tag === 'Element' ||
        tag === 'Annotation' ||
        tag === 'CustomData'
      ) {
        const element = elements.pop();
        if (element && elements.length === 0 && tag !== 'Annotation')
          (tag === 'Element' ? onElement : onHeader)(element);
      }
    });
  }

  write(chunk: Buffer): void {
    this.#decoder ??= new TextDecoder(
      chunk[0] === 0xff ? 'utf-16le' : chunk[0] === 0xfe ? 'utf-16be' : 'utf-8',
    );
    this.#parser.write(this.#decoder.decode(chunk, { stream: true }));
  }

  /** Throws if the document is not whole. */
  close(): void {
    this.#parser.close();
  }
}
