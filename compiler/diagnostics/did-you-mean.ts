/** Words the hint for a suggested spelling, if there is one. */
export function didYouMean(meant: string | undefined): string | undefined {
  return meant && `did you mean ${meant}?`;
}
