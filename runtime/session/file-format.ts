export const FILE_FORMATS = ['parquet', 'orc', 'csv', 'json'] as const;

export type FileFormat = (typeof FILE_FORMATS)[number];
