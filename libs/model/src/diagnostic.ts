/** Every fault that we report. docs/diagnostics.md explains each. */
export const CODES = {
  configUnreadable: 'NXS101',
  configInvalid: 'NXS102',
  sourceMissing: 'NXS103',
  sourceUnreadable: 'NXS104',
  modelInvalid: 'NXS105',
  projectInvalid: 'NXS106',
  statementFailed: 'NXS201',
  statementTimedOut: 'NXS202',
  statementSkipped: 'NXS203',
  extensionMissing: 'NXS204',
  typeUnknown: 'NXS205',
  dataSkipped: 'NXS206',
  migrationsInvalid: 'NXS207',
  schemaEmpty: 'NXS208',
  syntaxError: 'NXS209',
  bodyUnreadable: 'NXS210',
  referenceMissing: 'NXS211',
  annotationIgnored: 'NXS212',
  declarationUnused: 'NXS213',
  nameCollision: 'NXS301',
  layerUnsupported: 'NXS302',
  settingUnused: 'NXS303',
  resourceHidden: 'NXS304',
  sqlLeftOut: 'NXS305',
  rulesInvalid: 'NXS306',
  optionsIgnored: 'NXS307',
  typeMismatch: 'NXS308',
  templateInvalid: 'NXS309',
  hookFailed: 'NXS310',
  foreignFile: 'NXS401',
  outputUnwritable: 'NXS402',
  buildFailed: 'NXS403',
  handEdited: 'NXS404',
  connectionMissing: 'NXS501',
  connectionInvalid: 'NXS502',
  connectionGuessed: 'NXS503',
  secretExposed: 'NXS504',
  factoryFailed: 'NXS505',
  driverMissing: 'NXS506',
  serverUnreachable: 'NXS507',
  certificateUntrusted: 'NXS508',
  loginRefused: 'NXS509',
  serverTimedOut: 'NXS510',
  connectionLost: 'NXS511',
  definitionsHidden: 'NXS512',
  schemaChanging: 'NXS513',
  catalogFailed: 'NXS514',
  sideInvalid: 'NXS601',
  renameInvalid: 'NXS602',
  migrationInvalid: 'NXS603',
  leftByHand: 'NXS604',
  versionsDiffer: 'NXS605',
} as const;

export type Code = (typeof CODES)[keyof typeof CODES];

export interface Position {
  /** Relative to the workspace root, with forward slashes. */
  file: string;
  /** From 1. */
  line: number;
  /** From 1. */
  column: number;
}

export interface Diagnostic {
  severity: 'error' | 'warning';
  code: Code;
  /** Names the object and the next step. */
  message: string;
  position?: Position;
}

export function error(
  code: Code,
  message: string,
  position?: Position,
): Diagnostic {
  return { severity: 'error', code, message, position };
}

export function warning(
  code: Code,
  message: string,
  position?: Position,
): Diagnostic {
  return { severity: 'warning', code, message, position };
}

/** The position of a fault that concerns a file as a whole. */
export function startOf(file: string): Position {
  return { file, line: 1, column: 1 };
}

/** The position of `text[offset]`, where the text begins at `start`. */
export function positionAt(
  start: Position,
  text: string,
  offset: number,
): Position {
  const lines = text.slice(0, offset).split('\n');
  const width = lines.at(-1)?.length ?? 0;
  return {
    file: start.file,
    line: start.line + lines.length - 1,
    column: width + (lines.length === 1 ? start.column : 1),
  };
}

export function formatDiagnostic({
  position,
  severity,
  code,
  message,
}: Omit<Diagnostic, 'code'> & { code: string }): string {
  const place = position
    ? `${position.file}:${position.line}:${position.column}: `
    : '';
  return `${place}${severity} ${code} ${message}`;
}

/** A fault in the user's input. It is shown as diagnostics, with no stack. */
export class SchemaError extends Error {
  override readonly name = 'SchemaError';
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join('\n'));
    this.diagnostics = diagnostics;
  }
}

export function fail(code: Code, message: string, position?: Position): never {
  throw new SchemaError([error(code, message, position)]);
}

/** Throws all the diagnostics if any of them is an error. */
export function refuseErrors(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.some(({ severity }) => severity === 'error'))
    throw new SchemaError(diagnostics);
}

export function messageOf(thrown: unknown): string {
  return typeof thrown === 'object' && thrown !== null && 'message' in thrown
    ? String(thrown.message)
    : String(thrown);
}
