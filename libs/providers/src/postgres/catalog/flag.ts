/** The model leaves a flag out where it does not hold. */
export function flag(holds: boolean | null): true | undefined {
  return holds ? true : undefined;
}
