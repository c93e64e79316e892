export const ZONE = 'Asia/Tokyo';
export const limits = { longest: 5 };

export enum Level {
  Low = 'low',
  High = 'high',
}
