import {
  exerciseRepositories,
  generateCode,
  generateCustomCode,
  importExample,
  importSql,
  STYLES,
  type RunningCode,
} from '@nx-schema/testing';
import { Ajv } from 'ajv';

it.each(STYLES)(
  'compiles and runs the example as %s',
  async (_name, settings, customisation) => {
    const { model, db } = await importExample();
    const code = await generateCustomCode(model, settings, customisation);
    expect(code.typeErrors()).toEqual([]);
    const running = code.run(db);
    expect(await exerciseRepositories(code.plan, running)).toBeGreaterThan(8);
    await running.close();
  },
);

const BLOG = `
  CREATE TABLE authors (id serial PRIMARY KEY, name varchar(5) NOT NULL, mood text CHECK (mood IN ('up', 'down')), version int NOT NULL DEFAULT 1);
  CREATE TABLE posts (id serial PRIMARY KEY, author_id int NOT NULL REFERENCES authors, editor_id int REFERENCES authors, title text NOT NULL UNIQUE, fee numeric(4,2));
  CREATE TABLE tags (id serial PRIMARY KEY, label text NOT NULL);
  CREATE TABLE post_tags (post_id int REFERENCES posts ON DELETE CASCADE, tag_id int REFERENCES tags, PRIMARY KEY (post_id, tag_id));`;

it("gives the user's own class, from every way of reading and writing", async () => {
  const { model, db } = await importSql(BLOG);
  const code = generateCode(
    model,
    { entities: { style: 'class' } },
    {
      own: {
        'entities/public/author.ts': `import { AuthorBase } from '../../generated/index.js';
          export class Author extends AuthorBase { seen = 0; get shout(): string { return this.name.toUpperCase(); } }`,
      },
    },
  );
  expect(
    code.typeErrors(`export async function use({ authors, posts }: r.Repositories): Promise<string[]> {
      // @ts-expect-error: a getter is no column
      await authors.findMany({ where: { shout: 'A' } });
      // @ts-expect-error: part of a row is no instance
      void (await authors.findMany({ select: ['name'] }))[0]?.shout;
      return (await posts.findMany({ include: { author: true } })).map(({ author }) => author.shout);
    }`),
  ).toEqual([]);

  const { repositories, request, close } = code.run(db);
  const ann = await repositories.authors.create({ name: 'ann' });
  ann.name = 'anne';
  expect((await repositories.authors.update(ann, ann)).shout).toBe('ANNE');
  const saved = await repositories.posts.applyChanges({
    $state: 'added',
    title: 'a',
    author: ann,
  });
  expect(saved.author.shout).toBe('ANNE');
  expect(
    (await repositories.posts.scroll({ include: { author: true } })).items[0]
      .author.shout,
  ).toBe('ANNE');
  expect(await repositories.authors.findMany({ select: ['name'] })).toEqual([
    { name: 'anne' },
  ]);
  expect((await request('GET', '/api/authors/1')).body).toEqual({
    id: 1,
    name: 'anne',
    mood: null,
    version: 1,
  });
  await close();
});

it('gives JSON Schemas and Zod schemas that refuse what the database would', async () => {
  const { model, db } = await importSql(BLOG);
  const code = generateCode(model, {
    entities: { jsonSchema: true, zod: true },
  });
  expect(
    code.typeErrors(`import type { z } from 'zod';
      holds<Same<z.infer<typeof e.postSchema>, e.Post>>();
      holds<Same<z.infer<typeof e.newAuthorSchema>, e.NewAuthor>>();
      holds<Same<z.infer<typeof e.authorUpdateSchema>, e.AuthorUpdate>>();`),
  ).toEqual([]);
  const { modules, close } = code.run(db);
  const { entities } = modules;
  const cases: [string, object, boolean][] = [
    ['Author', { name: '😀😀😀😀😀', mood: null }, true],
    ['Author', { name: 'sixsix' }, false],
    ['Author', {}, false],
    ['Author', { name: 'a', mood: 'flat' }, false],
    ['Author', { name: 'a', other: 1 }, false],
    ['Post', { authorId: 1, title: '', fee: '99.99' }, true],
    ['Post', { authorId: 1, title: '', fee: '100' }, false],
    ['Post', { authorId: 2 ** 31, title: '' }, false],
  ];
  for (const [name, value, isValid] of cases)
    expect([
      value,
      entities[`new${name}Schema`].safeParse(value).success,
      new Ajv({ allowUnionTypes: true }).validate(
        entities[`${name.toLowerCase()}JsonSchemas`].insert,
        value,
      ),
    ]).toEqual([value, isValid, isValid]);
  await close();
});

describe('view models', () => {
  let code: ReturnType<typeof generateCode>;
  let running: RunningCode;
  let Author: any, Post: any, Tag: any, authors: any, posts: any;
  const rows = async (table: string) =>
    (await running.db.selectFrom(table).selectAll().execute())
      .map(Object.values)
      .sort();
  const load = (name: string) =>
    authors
      .findMany({
        where: { name },
        include: { posts: { include: { tags: true } }, postsByEditor: true },
      })
      .then(([one]: any[]) => one);

  beforeAll(async () => {
    const { model, db } = await importSql(BLOG);
    code = generateCode(model, {
      entities: { style: 'viewModel' },
      columns: { concurrencyToken: 'version' },
    });
    running = code.run(db);
    ({ Author, Post, Tag } = running.modules.entities);
    ({ authors, posts } = running.repositories);
  });
  beforeEach(async () => {
    await running.db.executeQuery({
      sql: 'TRUNCATE authors, tags RESTART IDENTITY CASCADE',
      parameters: [],
      query: { kind: 'RawNode' },
    });
    const ann = new Author({ name: 'ann' });
    const first = new Post({ title: 'first' });
    first.tags.push(new Tag({ label: 'x' }));
    ann.posts.push(first, new Post({ title: 'second' }));
    await authors.applyChanges([ann, new Author({ name: 'bob' })]);
  });
  afterAll(() => running.close());

  it('are typed', () => {
    expect(
      code.typeErrors(`import { Author, Post } from 'entities';
        export async function use({ authors }: r.Repositories): Promise<number> {
          const author = new Author({ name: 'a' });
          author.posts.push(new Post({ title: 't' }));
          // @ts-expect-error: a key is fixed
          author.id = 2;
          // @ts-expect-error: it needs a name
          new Author({});
          const [loaded] = await authors.findMany({ include: { posts: true } });
          loaded?.posts[0]?.$delete();
          return (await authors.applyChanges(author)).id;
        }`),
    ).toEqual([]);
  });

  it('announce changes of properties, collections and state, once each', async () => {
    const ann = await load('ann');
    const heard: any[] = [];
    const stop = ann.$subscribe((change: any) => heard.push(change));
    ann.name = 'ann';
    ann.name = 'anne';
    const [first, third] = [ann.posts[0], new Post({ title: 'third' })];
    ann.posts.splice(0, 1, third);
    expect(heard).toEqual([
      { kind: 'property', name: 'name', value: 'anne', previous: 'ann' },
      {
        kind: 'property',
        name: '$state',
        value: 'modified',
        previous: 'unchanged',
      },
      { kind: 'collection', name: 'posts', added: [third], removed: [first] },
    ]);
    expect([
      heard[2].added[0].title,
      heard[2].removed[0].title,
      ann.$changed,
    ]).toEqual(['third', 'first', ['name', 'posts']]);
    stop();
    ann.$revert();
    expect([ann.$state, ann.name, ann.posts[0].title, heard.length]).toEqual([
      'unchanged',
      'ann',
      'first',
      3,
    ]);
  });

  it('save only what has changed, and are then up to date', async () => {
    const ann = await load('ann');
    ann.posts[1].fee = '1.5';
    running.statements.length = 0;
    expect(await authors.applyChanges(ann)).toBe(ann);
    expect(
      running.statements.filter((sql) => /"(posts|authors|tags)"/.test(sql)),
    ).toEqual([
      expect.stringMatching(/^update "public"."posts" set "fee" = \$1 where/),
    ]);
    expect([ann.posts[1].fee, ann.posts[1].$state]).toEqual([
      '1.50',
      'unchanged',
    ]);
  });

  it('delete a row that leaves its list, unless it can do without, or has moved', async () => {
    const [ann, bob] = [await load('ann'), await load('bob')];
    const [first, second] = ann.posts.splice(0, 2);
    bob.posts.push(second);
    bob.postsByEditor.push(second);
    await authors.applyChanges(ann);
    expect([first.$state, await rows('posts')]).toEqual([
      'detached',
      [[2, 1, null, 'second', null]],
    ]);
    await authors.applyChanges(bob);
    expect([second.authorId, second.editorId]).toEqual([2, 2]);
    bob.postsByEditor = [];
    await authors.applyChanges(bob);
    expect(await rows('posts')).toEqual([[2, 2, null, 'second', null]]);
  });

  it('follow a foreign key or a parent that is set, whatever list the row is in', async () => {
    const [ann, bob] = [await load('ann'), await load('bob')];
    ann.posts[0].authorId = bob.id;
    ann.posts[1].author = new Author({ name: 'cy' });
    ann.posts.pop();
    await authors.applyChanges(ann);
    expect((await rows('posts')).map((row: any[]) => row[1])).toEqual([2, 3]);
  });

  it('link and unlink rows, and keep both', async () => {
    const ann = await load('ann');
    const [first, second] = ann.posts;
    const tag = first.tags.pop();
    second.tags.push(tag);
    tag.posts.push(second);
    tag.label = 'y';
    await authors.applyChanges(ann);
    expect([await rows('post_tags'), await rows('tags')]).toEqual([
      [[2, 1]],
      [[1, 'y']],
    ]);
    second.$delete();
    await authors.applyChanges(ann);
    expect(ann.posts.map(({ title }: any) => title)).toEqual(['first']);
  });

  it('spare a row that has left its list for another parent, through any copy of it', async () => {
    const [ann, bob] = [await load('ann'), await load('bob')];
    ann.posts[0].authorId = bob.id;
    await posts.applyChanges(ann.posts[0]);
    bob.posts.push(await posts.findByKey({ id: 2 }));
    await authors.applyChanges(bob);
    const left = ann.posts.splice(0, 2);
    await authors.applyChanges(ann);
    expect([
      left[1].authorId,
      (await rows('posts')).map((row: any[]) => row[1]),
    ]).toEqual([2, [2, 2]]);
    const again = await load('bob');
    again.posts = await posts.findMany();
    await authors.applyChanges(again);
    expect(await rows('posts')).toHaveLength(2);
  });

  it('insert once when two saves overlap', async () => {
    const ann = await load('ann');
    ann.posts.push(new Post({ title: 'third' }));
    await Promise.all([authors.applyChanges(ann), authors.applyChanges(ann)]);
    expect(await rows('posts')).toHaveLength(3);
  });

  it('take null for a parent that is not loaded, and refuse what cannot be saved', async () => {
    const post = await posts.update({ id: 1 }, { editorId: 2 });
    post.editor = undefined;
    expect(post.$state).toBe('unchanged');
    post.editor = null;
    expect((await posts.applyChanges(post)).editorId).toBeNull();
    post.author = null;
    await expect(posts.applyChanges(post)).rejects.toThrow(
      'cannot be without its "author"',
    );
    expect(new Post(post).title).toBe('first');
    const ann = await authors.findByKey(
      { id: 1 },
      { include: { posts: { select: ['title'] } } },
    );
    expect(() => (ann.posts[0].title = 'lost')).toThrow('read only');
  });

  it('refuse a stale change', async () => {
    const [mine, theirs] = [await load('ann'), await load('ann')];
    [mine.name, theirs.name] = ['mine', 'they'];
    await authors.applyChanges(theirs);
    await expect(authors.applyChanges(mine)).rejects.toMatchObject({
      fault: 'stale',
    });
    expect([mine.$state, theirs.version]).toEqual(['modified', 2]);
  });

  it('go back when the transaction around them is rolled back', async () => {
    const post = new Post({ title: 'third', authorId: 1 });
    await expect(
      running.repositories.transaction(async (inner: any) => {
        await inner.posts.applyChanges(post);
        expect([post.$state, post.id]).toEqual(['unchanged', 3]);
        throw new Error('no');
      }),
    ).rejects.toThrow('no');
    expect([post.$state, post.id]).toEqual(['added', undefined]);
    expect((await posts.applyChanges(post)).id).toBe(4);
  });

  it('keep an edit that is made during a save', async () => {
    const ann = await load('ann');
    ann.name = 'one';
    const saving = authors.applyChanges(ann);
    ann.name = 'two';
    await saving;
    expect([ann.name, ann.$changed, (await rows('authors'))[0][1]]).toEqual([
      'two',
      ['name'],
      'one',
    ]);
  });
});
