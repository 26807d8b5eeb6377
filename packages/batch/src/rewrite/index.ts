export { type Rewrite, Rewriter } from './rewriter.ts';
export { UndoFile } from './undo-file.ts';
export { UrlMove } from './url-move.ts';
