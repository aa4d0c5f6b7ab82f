import { compareText } from '@nx-schema/model';

/** Orders `2` before `10`, and `V2` before `V2.1`, in every locale. */
export function compareNaturally(a: string, b: string): number {
  const [left, right] = [a.split(/(\d+)/), b.split(/(\d+)/)];
  for (let index = 0; index < Math.min(left.length, right.length); index++) {
    const [x = '', y = ''] = [left[index], right[index]];
    const order =
      index % 2 === 1 ? Number(BigInt(x) - BigInt(y)) : compareText(x, y);
    if (order !== 0) return order;
  }
  return left.length - right.length || compareText(a, b);
}
