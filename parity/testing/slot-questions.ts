export const SLOT_DATA = {};
export const SLOT_QUESTIONS = {};
export const SLOT_ANSWERERS = {};
