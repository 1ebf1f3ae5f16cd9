// Each reads on a light and on a dark ground. Red and green are kept for shuffles made and avoided.
const PALETTE = ['#3b82f6', '#d99413', '#a06cf0', '#14a8b8', '#e064b0', '#8a9a1e', '#b07a56', '#6672d8'];

export const GREY = '#8b93a1';
export const RED = '#e5484d';
export const GREEN = '#22a06b';

export function colour(index: number): string {
  return PALETTE[index % PALETTE.length];
}
