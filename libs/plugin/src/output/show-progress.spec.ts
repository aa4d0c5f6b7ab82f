import { mapWithProgress } from '@nx-schema/model';
import { showingProgress } from './show-progress';

beforeEach(() => {
  jest.useFakeTimers();
  jest.replaceProperty(process, 'env', { ...process.env, CI: '' });
});
afterEach(() => {
  jest.useRealTimers();
  jest.restoreAllMocks();
});

async function shown(isTTY: boolean, seconds: number) {
  let text = '';
  await showingProgress(
    () =>
      mapWithProgress('Writing', Array.from({ length: seconds }), () => {
        jest.advanceTimersByTime(1000);
      }),
    { isTTY, write: (part) => (text += part) },
  );
  return text;
}

it('says nothing of short work', async () => {
  expect(await shown(true, 1)).toBe('');
});

it('redraws one line on a terminal, and clears it', async () => {
  const text = await shown(true, 4);
  expect(text).toContain('\r\u001b[KWriting… 3/4');
  expect(text).not.toContain('\n');
  expect(text.endsWith('\r\u001b[K')).toBe(true);
});

it('writes a plain line now and then in CI', async () => {
  process.env.CI = 'true';
  expect(await shown(true, 9)).toBe('Writing... 1/9\nWriting... 6/9\n');
});

it('shows work inside other work once', async () => {
  const write = jest.fn();
  expect(await showingProgress(() => shown(false, 4), { write })).toBe('');
  expect(write.mock.calls).toEqual([['Writing... 1/4\n']]);
});
