import { closest } from 'fastest-levenshtein';

/** The parts of ajv's verbose errors that we read. */
export interface SchemaViolation {
  keyword: string;
  instancePath: string;
  message?: string;
  params: {
    additionalProperty?: string;
    missingProperty?: string;
    allowedValues?: unknown[];
  };
  parentSchema?: { properties?: object };
  data?: unknown;
}

/** Gives nothing for data that is valid. */
export type Validator = (data: unknown) => SchemaViolation[];

export interface Explanation {
  path: string[];
  /** Whether the fault lies in the key itself rather than in its value. */
  inKey: boolean;
  message: string;
}

/** Words ajv's errors for people. No value is quoted, as it may be a secret. */
export function explain({
  keyword,
  instancePath,
  message,
  params,
  parentSchema,
  data,
}: SchemaViolation): Explanation {
  const path = instancePath
    .split('/')
    .slice(1)
    .map((part) => part.replaceAll('~1', '/').replaceAll('~0', '~'));
  const subject = path.length > 0 ? quoted(path) : 'The top level';
  const inValue = (text: string): Explanation => ({
    path,
    inKey: false,
    message: text,
  });

  if (params.additionalProperty !== undefined) {
    const known = Object.keys(parentSchema?.properties ?? {});
    const nearest = nearestTo(params.additionalProperty, known);
    const unknown = [...path, params.additionalProperty];
    return {
      path: unknown,
      inKey: true,
      message: `Unknown key ${quoted(unknown)}. The nearest valid key is ${quoted([...path, nearest])}.`,
    };
  }
  if (params.missingProperty !== undefined) {
    return inValue(
      `The key ${quoted([...path, params.missingProperty])} is missing. Add it.`,
    );
  }
  if (keyword === 'enum') {
    const allowed = (params.allowedValues ?? []).map(String);
    return inValue(
      `${subject} must be one of ${allowed.join(', ')}. The nearest is "${nearestTo(String(data), allowed)}".`,
    );
  }
  return inValue(`${subject} ${message ?? 'is not valid'}.`);
}

function nearestTo(word: string, candidates: string[]): string {
  const lowered = candidates.map((candidate) => candidate.toLowerCase());
  return (
    candidates[lowered.indexOf(closest(word.toLowerCase(), lowered))] ?? ''
  );
}

function quoted(path: string[]): string {
  return JSON.stringify(path.join('.'));
}
