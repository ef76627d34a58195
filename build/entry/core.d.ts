export * from '../../core/library/public.js';
