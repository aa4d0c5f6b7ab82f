import { partsIn } from '../script/name-parts';
import { nameOf, type Name } from '../syntax/cursor';

/** An `Element` of model.xml, or a `CustomData` of its header. */
export class Element {
  readonly type: string;
  readonly fullName: string | undefined;
  readonly properties = new Map<string, string>();
  /** By relationship: the elements inside it, and the names that it refers to. */
  readonly relationships = new Map<string, (Element | string)[]>();
  readonly annotations: Element[] = [];

  constructor(type: string, fullName: string | undefined) {
    this.type = type;
    this.fullName = fullName;
  }

  get parts(): string[] {
    return partsIn(this.fullName ?? '');
  }

  /** The last part of its name; a constraint may have none. */
  get name(): string | undefined {
    return this.parts.at(-1);
  }

  /** A property that is left out has its default, which is false for most. */
  is(property: string): true | undefined {
    return this.properties.get(property) === 'True' || undefined;
  }

  isNot(property: string): true | undefined {
    return this.properties.get(property) === 'False' || undefined;
  }

  children(relationship: string): Element[] {
    return (this.relationships.get(relationship) ?? []).filter(
      (entry) => typeof entry !== 'string',
    );
  }

  /** The last part of each name that it refers to, as for columns. */
  names(relationship: string): string[] {
    return this.references(relationship).map(({ name }) => name);
  }

  references(relationship: string): Name[] {
    return (this.relationships.get(relationship) ?? [])
      .filter((entry) => typeof entry === 'string')
      .map((entry) => nameOf(partsIn(entry)));
  }

  /** A reference that the format demands. */
  reference(relationship: string): Name {
    const [name] = this.references(relationship);
    if (name) return name;
    throw new Error(
      `its ${this.type} ${this.fullName ?? ''} has no ${relationship}`,
    );
  }
}
