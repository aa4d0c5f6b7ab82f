const list = (text: string): string[] => text.split(/\s+/);

export const KEYWORDS =
  list(`arguments await break case catch class const continue debugger default delete do else
  enum eval export extends false finally for function if implements import in instanceof interface let new null
  package private protected public return static super switch this throw true try typeof undefined var void while
  with yield`);

/** The language's own types, and those that generated code declares or imports. */
export const TYPE_NAMES =
  list(`Array ArrayBuffer BigInt Boolean Buffer Date Error Function Iterator JSON Map Math
  Number Object Promise Proxy RegExp Set String Symbol Uint8Array WeakMap WeakSet
  Awaited Exclude Extract NonNullable Omit Parameters Partial Pick Readonly Record Required ReturnType
  ColumnType Database Generated GeneratedAlways JsonValue Read ReadRepository Repository Resource TableMap
  ApiClient ApiError ClientOptions KeyedRepository Routines SoftDeleteRepository ViewModel ViewModelChange ViewModelState`);

/** Every object has these, so no object could leave out a property of that name. */
export const OBJECT_MEMBERS = list(
  'constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toJSON toString valueOf __proto__',
);

/** What a set of repositories has beside those of tables. With a `then`, it could not be awaited. */
export const UNIT_MEMBERS = list('ping routines then transaction');

/** What generated indexes export, declare or import, beside the schemas' namespaces. */
export const VALUE_NAMES =
  list(`actorOf apiPlugin app catalogOf connect createApp createClient createRepositories createRoutines customTypes
  db exports module options repositories require routineResources serve stubRepositories toFetchHandler transaction`);

/** What a type cannot be called when it keeps the database's spelling. */
export const LOWER_CASE_NAMES = [
  ...KEYWORDS,
  ...VALUE_NAMES,
  ...list(
    'any as bigint boolean context infer keyof map never number object readonly row send string symbol type unique unknown value',
  ),
];

/** Our own files in a schema's folder, and the names that Windows refuses. */
export const FILE_NAMES = [
  ...list('index enums routines con prn aux nul'),
  ...Array.from({ length: 10 }, (_, digit) => [
    `com${digit}`,
    `lpt${digit}`,
  ]).flat(),
];
