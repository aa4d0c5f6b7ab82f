import { GENERATED_NOTE, mapWithProgress } from '@nx-schema/model';
import type { Manual } from '../manual';
import { tagsOf } from '../sections';
import { entryPage, findingsPage, overviewPage, partPage } from './pages';
import { SCRIPT } from './script';
import { STYLE } from './style';

/** @param searchLibrary MiniSearch, as a script for a browser. */
export function renderSite(
  manual: Manual,
  searchLibrary: string,
): { path: string; content: string }[] {
  const objects = manual.entries.map((entry) => {
    const { slug, label, source } = entry;
    const members: { name?: string; comment?: string }[] =
      'columns' in source ? source.columns : source.parameters;
    return [
      slug,
      label,
      tagsOf(entry)[0],
      source.comment ?? '',
      members
        .flatMap(({ name = '', comment = [] }) => [name, comment].flat())
        .join(' '),
    ];
  });
  const assets = {
    'site.css': STYLE,
    'site.js': SCRIPT,
    'minisearch.js': `\n${searchLibrary}`,
    'objects.js': `\nconst OBJECTS = ${JSON.stringify(objects)};\n`,
  };
  return [
    { path: 'index.html', content: overviewPage(manual) },
    { path: 'findings.html', content: findingsPage(manual) },
    ...manual.groups.flatMap(({ parts, description }) =>
      parts.flatMap((part) => [
        {
          path: `${part.slug}.html`,
          content: partPage(manual, part, description),
        },
        ...mapWithProgress('Rendering pages', part.entries, (entry) => ({
          path: `${entry.slug}.html`,
          content: entryPage(manual, entry, part),
        })),
      ]),
    ),
    ...Object.entries(assets).map(([name, content]) => ({
      path: `assets/${name}`,
      content: `/* ${GENERATED_NOTE} */${content}`,
    })),
  ];
}
