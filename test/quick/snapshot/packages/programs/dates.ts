export { default as day } from 'dayjs';
